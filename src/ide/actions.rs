//! Code actions: reductions, repairs and fixes.
