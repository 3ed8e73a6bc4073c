//! Walks one XML part of a workbook.

use std::io::BufReader;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Archive, Fault};

/// Names are without their prefixes.
pub enum Node<'a> {
    Start(&'a str, Attributes<'a>),
    End(&'a str),
    Text(&'a str),
}

pub struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    /// The values of all the attributes with this name, under any prefix.
    pub fn all(&self, name: &str) -> impl Iterator<Item = String> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        let named = attributes.flatten().filter(move |attribute| attribute.key.local_name().as_ref() == name);
        named.map(|attribute| {
            attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_or_else(|_| attribute.value.to_string(), Into::into)
        })
    }

    pub fn get(&self, name: &str) -> Option<String> {
        self.all(name).next()
    }

    pub fn is_true(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value == "1" || value == "true")
    }

    pub fn number(&self, name: &str) -> Result<Option<u32>, Fault> {
        Ok(self.get(name).map(|value| value.trim().parse::<u32>()).transpose()?)
    }
}

/// Visits each node of a part. One that ends before its elements do is damaged.
pub fn walk(
    archive: &mut Archive<'_>,
    part: &str,
    mut visit: impl FnMut(Node<'_>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let is_part = |index: &usize| {
        archive
            .name_for_index(*index)
            .is_some_and(|name| name.is_ok_and(|name| name.replace('\\', "/").eq_ignore_ascii_case(part)))
    };
    let index = (0..archive.len())
        .find(is_part)
        .ok_or_else(|| Fault::Damaged(format!("its part {part} is missing")))?;
    let mut reader = Reader::from_reader(BufReader::new(archive.by_index(index)?));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth) = (Vec::new(), 0_usize);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Start(element) => {
                depth += 1;
                visit(Node::Start(element.local_name().as_ref(), Attributes(&element)))?;
            }
            Event::End(element) => {
                depth = depth.saturating_sub(1);
                visit(Node::End(element.local_name().as_ref()))?;
            }
            Event::Text(text) => visit(Node::Text(&text.xml10_content()))?,
            Event::CData(text) => visit(Node::Text(&text.xml10_content()))?,
            Event::GeneralRef(entity) => {
                match (entity.resolve_char_ref()?, resolve_xml_entity(&entity.xml10_content())) {
                    (Some(character), _) => visit(Node::Text(character.encode_utf8(&mut [0; 4])))?,
                    (None, Some(text)) => visit(Node::Text(text))?,
                    (None, None) => {
                        return Err(Fault::Damaged(format!("its part {part} has an unknown entity")));
                    }
                }
            }
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(Fault::Damaged(format!("its part {part} is cut off"))),
            _ => {}
        }
    }
}
