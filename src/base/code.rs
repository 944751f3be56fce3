//! Diagnostic codes. Each is declared with [`codes!`], beside the wording of its messages.

use std::fmt;

/// One kind of diagnostic.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Code(pub(crate) &'static Definition);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Definition {
    pub(crate) name: &'static str,
    pub(crate) meaning: &'static str,
    pub(crate) advice: &'static str,
}

impl Code {
    /// The name in all output, such as `dead-transition`. Scripts depend on it.
    pub(crate) fn name(self) -> &'static str {
        self.0.name
    }

    /// What is wrong in every file that gets this code.
    pub(crate) fn meaning(self) -> &'static str {
        self.0.meaning
    }

    /// What usually fixes it.
    pub(crate) fn advice(self) -> &'static str {
        self.0.advice
    }
}

impl fmt::Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// Declares a constant for each code, and the list `CODES` that `diagnostics::catalog` collects.
macro_rules! codes {
    ($($constant:ident { name: $name:literal, meaning: $meaning:literal, advice: $advice:literal, })+) => {
        $(
            pub(crate) const $constant: $crate::base::code::Code =
                $crate::base::code::Code(&$crate::base::code::Definition {
                    name: $name,
                    meaning: $meaning,
                    advice: $advice,
                });
        )+

        #[cfg(test)]
        pub(crate) const CODES: &[$crate::base::code::Code] = &[$($constant),+];
    };
}
pub(crate) use codes;
