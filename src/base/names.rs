//! Names and numbers that identify things, each of a type of its own so that none is taken for another.

use std::sync::Arc;

macro_rules! name_types {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
        pub struct $name(Arc<str>);

        impl $name {
            pub fn new(text: &str) -> Self {
                Self(text.into())
            }

            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl std::ops::Deref for $name {
            type Target = str;

            fn deref(&self) -> &str {
                &self.0
            }
        }

        impl AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                &self.0
            }
        }

        impl std::borrow::Borrow<str> for $name {
            fn borrow(&self) -> &str {
                &self.0
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str(&self.0)
            }
        }

        impl From<&$name> for String {
            fn from(name: &$name) -> Self {
                name.as_str().to_owned()
            }
        }
    )*};
}

name_types! {
    /// The number of the act that made a version, such as `1999/100`.
    VersionName,
    /// A provision's name, after its procedure if it is that one's alone: `conformity/decision`.
    Key,
}

impl Key {
    /// The procedure that alone sees it.
    pub fn procedure(&self) -> Option<&str> {
        self.split_once('/').map(|(procedure, _)| procedure)
    }

    /// The name that formulas and cases use.
    pub fn name(&self) -> &str {
        self.split_once('/').map_or(self, |(_, name)| name)
    }
}

/// What a case is for, such as `registration`. It is held in place, so that a case's circumstances can be copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Purpose(arrayvec::ArrayString<{ Self::LONGEST }>);

impl Purpose {
    pub const LONGEST: usize = 44;

    pub fn new(name: &str) -> Option<Self> {
        arrayvec::ArrayString::from(name).ok().filter(|name| !name.is_empty()).map(Self)
    }

    /// Those of an act that declares none. Rule files of format 1 rely on them.
    pub fn undeclared() -> [Self; 2] {
        ["type-approval", "registration"].map(|name| Self::new(name).expect("they are short"))
    }

    pub fn name(&self) -> &str {
        &self.0
    }
}

impl Default for Purpose {
    fn default() -> Self {
        Self::undeclared()[0]
    }
}

/// Declares the position of an item in its vector as a type, which indexes that vector alone.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident indexes $item:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub usize);

        impl std::ops::Index<$name> for Vec<$item> {
            type Output = $item;

            #[inline(always)]
            fn index(&self, id: $name) -> &$item {
                &self[id.0]
            }
        }

        impl std::ops::IndexMut<$name> for Vec<$item> {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut $item {
                &mut self[id.0]
            }
        }
    };
}

pub(crate) use id_type;
