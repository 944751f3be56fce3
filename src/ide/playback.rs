//! The steps of a witness or of the reduction, for the players of the diagram.
