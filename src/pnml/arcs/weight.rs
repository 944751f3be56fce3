//! Reads the weight of an arc, wherever a tool may put it.

use crate::base::message::counted;
use crate::net::ArcKind;
use crate::pnml::codes;
use crate::pnml::count::{self, Uncounted};
use crate::pnml::dialects::{self, Meaning, Restriction, dpn_verifier, tapaal};
use crate::pnml::label;
use crate::pnml::problem::{Anchor, Problem};
use crate::xml::Element;

/// What else bears on the weight of an arc.
pub(super) struct Context<'a> {
    pub(super) kind: ArcKind,
    /// The number of tokens in its `<hlinscription>`.
    pub(super) inscribed: Option<u32>,
    pub(super) names_are_weights: &'a dyn Fn() -> bool,
}

/// The weight that the arc's labels agree on, and where it stands. Tools that write several of
/// these labels leave the idle ones at 1.
fn written(arc: Element<'_>, context: &Context<'_>) -> Result<(u32, Anchor), Uncounted> {
    let labeled = |name: &[&'static str]| match arc.may_hold(name) {
        true => count::of_labels(
            label::all(arc, name).filter(|one| !tapaal::is_interval(one)),
            "weight",
        ),
        false => Ok(None),
    };
    let inscription = labeled(&["inscription"])?;
    if context.kind == ArcKind::Inhibitor
        && let Some((_, label)) = &inscription
        && dialects::meaning(label) == Some(Meaning::Restricts(Restriction::Colors))
    {
        let reason = "this inhibitor arc concerns the tokens of some colors only".to_owned();
        return Err(Uncounted::new(label.anchor, reason));
    }
    let weight = labeled(&["weight"])?;
    let name = dpn_verifier::weight(arc)
        .filter(|&(weight, _)| weight != 1 && (context.names_are_weights)());
    let mut agreed = (1, arc.into());
    for (weight, label) in [weight, inscription, name].into_iter().flatten() {
        if agreed.0 == 1 {
            agreed = (weight, label.anchor);
        } else if weight != 1 && weight != agreed.0 {
            let reason = format!("the weight is given both as {} and as {weight}", agreed.0);
            return Err(Uncounted::new(label.anchor, reason));
        }
    }
    match (agreed, context.inscribed) {
        ((weight, anchor), Some(tokens)) if weight != 1 && weight != tokens => {
            let tokens = counted(tokens as usize, "token");
            let reason = format!("this arc has weight {weight}, but its inscription has {tokens}");
            Err(Uncounted::new(anchor, reason))
        }
        ((weight, anchor), tokens) => Ok((tokens.unwrap_or(weight), anchor)),
    }
}

fn unknown(
    Uncounted {
        anchor,
        reason,
        has_elements,
    }: Uncounted,
) -> Problem {
    let help = "write the number of tokens that the arc moves";
    // Elements may even make it another kind of arc.
    if has_elements {
        let message = format!("{reason}, so the net is undecided");
        Problem::undecided(codes::UNSUPPORTED_ARC, anchor, message, help)
    } else {
        Problem::firing_unknown(codes::UNSUPPORTED_ARC, anchor, &reason, help)
    }
}

/// An arc whose weight is not understood is reported, and then has weight 1. So has a reset arc.
pub(super) fn read(arc: Element<'_>, context: &Context<'_>, problems: &mut Vec<Problem>) -> u32 {
    let (weight, problem) = match (context.kind, written(arc, context)) {
        (
            ArcKind::Reset,
            Ok(_)
            | Err(Uncounted {
                has_elements: false,
                ..
            }),
        ) => (1, None),
        (_, Err(uncounted)) => (1, Some(unknown(uncounted))),
        (ArcKind::Inhibitor, Ok((0, anchor))) => {
            let reason = "tools disagree on an inhibitor arc of weight 0";
            let help = "for an arc that needs an empty place, write the weight 1";
            (
                1,
                Some(Problem::firing_unknown(
                    codes::UNSUPPORTED_ARC,
                    anchor,
                    reason,
                    help,
                )),
            )
        }
        (ArcKind::Inhibitor, Ok((weight @ 2.., anchor))) if !tapaal::is_inhibitor(arc) => {
            let message = format!(
                "this inhibitor arc is read as needing fewer than {weight} tokens, but pm4py and \
                 PIPE ignore its weight"
            );
            let help =
                "those tools need the place to be empty; if that is meant, write the weight 1";
            (
                weight,
                Some(Problem::warning(
                    codes::INHIBITOR_WEIGHT,
                    anchor,
                    message,
                    help,
                )),
            )
        }
        (_, Ok((0, anchor))) => {
            let message = "this arc has weight 0, so it moves no token".to_owned();
            let help = "it is left out; remove it, or give it a weight";
            (
                0,
                Some(Problem::warning(codes::BAD_LABEL, anchor, message, help)),
            )
        }
        (_, Ok((weight, _))) => (weight, None),
    };
    problems.extend(problem);
    weight
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn a_label_that_is_left_at_one_hides_no_other() {
        Read::arc("<weight>1</weight><inscription>3</inscription>").has_arcs("t -3-> o");
        Read::arc("<weight>3</weight><inscription>1</inscription>").has_arcs("t -3-> o");
        Read::arc("<inscription><graphics/><text/></inscription>").has_arcs("t -> o");
    }

    #[test]
    fn a_weight_that_is_not_understood_whole_is_undecided() {
        for labels in [
            "<weight>2</weight><inscription>3</inscription>",
            "<inscription>1</inscription><inscription>2</inscription>",
            "<inscription><text>1</text><twice/></inscription>",
            "<inscription><text><b>2</b></text></inscription>",
            "<inscription count='2'/>",
        ] {
            Read::arc(labels).says(&["unsupported-arc"]).is_undecided();
        }
    }

    #[test]
    fn an_inhibitor_arc_is_never_dropped_for_its_weight() {
        let read = Read::arc("<type>inhibitor</type><inscription>2</inscription>");
        read.has_arcs("o -Inhibitor-> t")
            .says(&["inhibitor-weight"]);
        read.with(">2<", ">1<").says(&[]);
        read.with(">2<", ">0<").is_undecided();
    }

    #[test]
    fn a_label_of_another_namespace_is_no_weight() {
        let read = Read::arc("<weight xmlns='urn:freight'>2.5</weight>");
        read.has_arcs("t -> o").says(&[]);
    }
}
