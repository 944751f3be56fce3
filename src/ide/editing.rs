//! Completion, navigation, renaming and the other help with editing.
