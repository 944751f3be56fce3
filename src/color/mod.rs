//! The notation for colors, its types, and transformers as relations.
