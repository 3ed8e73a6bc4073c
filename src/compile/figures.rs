//! The numbers, bands and units that a rule file writes out.

use std::sync::Arc;

use super::program::Figure;
use super::types::{Kind, Type};
use crate::amend::wording::Wording;
use crate::base::band::Band;
use crate::base::diagnostic::{Code, Diagnostic, Place};
use crate::base::limits;
use crate::base::number::{Number, NumberError};
use crate::base::units::{Unit, Units};
use crate::base::words::quoted;
use crate::schema::provision::Erratum;

pub fn rounding_places(places: Option<&Number>) -> Result<i32, Diagnostic> {
    let places = places.and_then(Number::to_i64).and_then(|places| i32::try_from(places).ok());
    places.filter(|places| places.unsigned_abs() <= limits::ROUNDING_PLACES).ok_or_else(|| {
        Diagnostic::new(Code::Rounding, "this is not a number of decimal places").help(format!(
            "write a whole number up to {}; or -1 for tens, and so on",
            limits::ROUNDING_PLACES
        ))
    })
}

/// A number as a rule file must write it.
pub fn constant(text: &str, place: &Place) -> Result<Number, Diagnostic> {
    let problem = match text.parse::<Number>() {
        Ok(number) => return Ok(number),
        Err(NumberError::Malformed) if text.replace(',', ".").parse::<Number>().is_ok() => {
            Diagnostic::new(Code::DecimalComma, format!("`{text}` has a comma"))
                .help(format!("write {}", crate::base::words::without_comma(text)))
        }
        Err(NumberError::Malformed) => Diagnostic::new(Code::BadValue, format!("{} is not a number", quoted(text)))
            .help("write digits with a decimal point, and no spaces; a unit goes under `unit`, and arithmetic under `formula`"),
        Err(limit) => Diagnostic::new(Code::Limit, limit.to_string()).help("write a number of a usual size"),
    };
    Err(problem.at(place.clone()))
}

pub fn figure(text: &str, place: &Place, erratum: Option<(&Erratum, Place)>) -> Result<Figure, Diagnostic> {
    let other = |(erratum, place): (&Erratum, Place)| {
        Ok((constant(&erratum.corrected, &place.child("corrected"))?, erratum.reason.to_string()))
    };
    Ok(Figure { printed: constant(text, place)?, erratum: erratum.map(other).transpose()? })
}

pub fn unit_named(units: &Units, name: &str, place: &Place) -> Result<Arc<Unit>, Diagnostic> {
    units.named(name).cloned().ok_or_else(|| {
        let spelled = crate::base::units::spelling(name);
        let meant =
            units.0.iter().find(|unit| unit.spellings.contains(&spelled)).map(|unit| unit.name.to_string());
        let near = meant.or_else(|| crate::base::words::nearest(name, units.0.iter().map(|unit| &unit.name)));
        let help = near.map_or_else(
            || "add it there, or write `none` for a pure number".to_owned(),
            |near| format!("did you mean `{near}`?"),
        );
        Diagnostic::new(Code::UnknownUnit, format!("`units.yaml` has no unit {}", quoted(name)))
            .help(help)
            .at(place.clone())
    })
}

/// Gives a provision's type the unit that it declares.
pub fn with_declared_unit(units: &Units, wording: &Wording, mut ty: Type) -> Result<Type, Diagnostic> {
    let place = wording.place.child("unit");
    let declared = wording.unit.as_ref().map(|name| unit_named(units, name, &place)).transpose()?;
    let name = wording.name();
    match (declared, &ty.unit) {
        (Some(_), _) if !ty.is(&Kind::Number) => {
            Err(Diagnostic::new(Code::TypeClash, format!("`{name}` is {}, which has no unit", ty.describe()))
                .help("remove `unit`")
                .at(place))
        }
        (Some(declared), Some(found)) if declared.name != found.name => {
            let message =
                format!("`{name}` declares `{}`, but its value is in `{}`", declared.name, found.name);
            Err(Diagnostic::new(Code::UnitClash, message)
                .help("correct the unit, or multiply by the factor that converts it")
                .at(place))
        }
        (None, None) if ty.is(&Kind::Number) => {
            Err(Diagnostic::new(Code::MissingUnit, format!("`{name}` declares no unit"))
                .help("add `unit:`; for a pure number, `unit: none`")
                .at(wording.place.key()))
        }
        (declared, _) => {
            ty.unit = declared.or(ty.unit);
            Ok(ty)
        }
    }
}

pub fn band(text: &str, place: &Place) -> Result<Band, Diagnostic> {
    let problem = match Band::parse(text) {
        Some(band) if !band.is_empty() => return Ok(band),
        Some(_) => Diagnostic::new(Code::BandOrder, format!("no value fits `{text}`"))
            .help("put the lower bound first"),
        None if Band::parse(&text.replace(',', ".")).is_some() => {
            Diagnostic::new(Code::DecimalComma, format!("`{text}` has a comma"))
                .help("write decimals with a point, and no mark between thousands")
        }
        None => Diagnostic::new(Code::BadValue, format!("{} is not a band", quoted(text)))
            .help("write it as `x > 0`, `x <= 5` or `480 < x <= 540`"),
    };
    Err(problem.at(place.clone()))
}
