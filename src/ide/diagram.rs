//! A net as the diagram needs it.
