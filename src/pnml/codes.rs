//! The codes of what the reader finds wrong with a file.

use crate::base::code::codes;

codes! {
    NOT_PNML {
        name: "not-pnml",
        meaning: "The file is empty, holds no net, or is another kind of file.",
        advice: "Export the net as PNML.",
    }
    UNKNOWN_ELEMENT {
        name: "unknown-element",
        meaning: "An element looks like a part of the net, but PNML does not define it.",
        advice: "Check its spelling and where it stands.",
    }
    MISSING_ATTRIBUTE {
        name: "missing-attribute",
        meaning: "A node has no id, or an arc has no source or no target.",
        advice: "Add the attribute.",
    }
    DUPLICATE_ID {
        name: "duplicate-id",
        meaning: "Two nodes have the same id.",
        advice: "Give one of them another id.",
    }
    UNKNOWN_NODE {
        name: "unknown-node",
        meaning: "An arc, a reference or a marking names an id that no node has.",
        advice: "Correct the id, or add the node.",
    }
    SAME_KIND_ARC {
        name: "same-kind-arc",
        meaning: "An arc joins two places, or two transitions.",
        advice: "Put a node of the other kind between them.",
    }
    BAD_REFERENCE {
        name: "bad-reference",
        meaning: "A reference node or a subprocess does not lead to a node of the right kind.",
        advice: "Let it refer to a node of its own kind.",
    }
    REPEATED_ARC_ID {
        name: "repeated-arc-id",
        meaning: "Several arcs have the same id.",
        advice: "Give each arc an id of its own.",
    }
    PARALLEL_ARCS {
        name: "parallel-arcs",
        meaning: "Several arcs join the same nodes in the same direction. Their weights are \
            added.",
        advice: "Remove the copy, or use one arc with a weight.",
    }
    BAD_LABEL {
        name: "bad-label",
        meaning: "A marking cannot be read whole, or an arc has weight 0.",
        advice: "Write a whole number.",
    }
    UNSUPPORTED_ARC {
        name: "unsupported-arc",
        meaning: "An arc has a type or a weight that is not understood, so soundness is not \
            decided.",
        advice: "Use a plain arc, or a read, inhibitor or reset arc with a fixed weight.",
    }
    INHIBITOR_WEIGHT {
        name: "inhibitor-weight",
        meaning: "An inhibitor arc has a weight above 1, which some tools ignore.",
        advice: "Use the weight 1 if the place has to be empty.",
    }
    UNSUPPORTED_LABEL {
        name: "unsupported-label",
        meaning: "A label changes how a node fires in a way that is not analyzed, so soundness is \
            not decided.",
        advice: "Model what it means with places, transitions and arcs.",
    }
    IGNORED_LABEL {
        name: "ignored-label",
        meaning: "The verdict leaves out a label that could change how the net behaves.",
        advice: "Model the restriction with places and arcs if the verdict should cover it.",
    }
    DATA_NOT_ANALYZED {
        name: "data-not-analyzed",
        meaning: "The net has data that is shown but not analyzed. The verdict is about control \
            flow only.",
        advice: "Write the data in a form that is analyzed.",
    }
    MISPLACED_NOTATION {
        name: "misplaced-notation",
        meaning: "Colors or transformers stand where they have no effect.",
        advice: "Move them into the element that they are about.",
    }
}
