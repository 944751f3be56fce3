//! Lets tests provoke a panic, to see that it is contained. Release builds have none of it.

/// Panics if `PNML_FAILPOINTS` is set and the file's text holds `panic in STAGE`.
pub(crate) fn pass(stage: &str, text: &str) {
    if cfg!(debug_assertions) && std::env::var_os("PNML_FAILPOINTS").is_some() {
        assert!(
            !text.contains(&format!("panic in {stage}")),
            "provoked in {stage}"
        );
    }
}
