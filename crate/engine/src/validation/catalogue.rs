//! Every check, with its criterion. Brackets after one give its numbers in NIST TN 1822 (Ronchi and
//! others 2013) and ISO 20414, which are known to us second-hand.

use super::{Bench, Check, Verdict, crowds, experiments, fire, imo, nist, rimea, stairs};
use crate::error::Result;

const fn quick(
    test: &'static str,
    example: &'static str,
    criterion: &'static str,
    run: fn(&Bench, &str) -> Result<Verdict>,
) -> Check {
    Check { test, example, is_quick: true, criterion, run }
}

const fn slow(check: Check) -> Check {
    Check { is_quick: false, ..check }
}

/// Every check.
pub const CHECKS: [Check; 47] = [
    quick(
        "Real crowds, fitted",
        "test-crowd-wide-240",
        "Within 12% of the measured figures on average, and no flow over 10% too high or 30% too low",
        experiments::fitted,
    ),
    quick(
        "Real crowds, held out",
        "test-crowd-wide-300",
        "The same for set-ups that the constants were not fitted to",
        experiments::held_out,
    ),
    quick(
        "Bottleneck flow",
        "test-door-10",
        "Within 10% of the measured on average, and 15% at every width",
        crowds::bottlenecks,
    ),
    slow(quick(
        "One-way speed",
        "test-one-way",
        "Within 0.12 m/s RMS of the measured (ISO 13)",
        crowds::one_way,
    )),
    slow(quick(
        "Two-way speed",
        "test-two-way",
        "Within 0.15 m/s RMS of the measured",
        crowds::two_way,
    )),
    quick(
        "Robust door flow",
        "test-door-turned-30",
        "Under 7% change with half the step, the plan turned by 30° or 45°, or pixels of 0.1 m",
        crowds::robustness,
    ),
    quick(
        "IMO 1",
        "test-imo-1",
        "40 m at 1 m/s take 40 s, to within 1 s (NIST 2.1, ISO 2)",
        imo::corridor,
    ),
    quick("RiMEA 1", "test-imo-1", "40 m at 1.33 m/s take 26 to 34 s", rimea::corridor),
    quick(
        "IMO, RiMEA 2",
        "test-imo-2",
        "Someone whose own speed up a stair is 1 m/s takes 10 s for 10 m, to within 0.2 s",
        imo::stair,
    ),
    quick(
        "IMO, RiMEA 3",
        "test-imo-3",
        "Someone whose own speed down a stair is 1 m/s takes 10 s for 10 m, to within 0.2 s",
        imo::stair,
    ),
    quick(
        "IMO 4",
        "test-imo-4",
        "In every run, at most 1.33 people a second through 1 m, and at least half of that (NIST 5.2, ISO 11)",
        imo::door_flow,
    ),
    slow(quick(
        "RiMEA 4",
        "test-rimea-4",
        "From 0.5 to 6 a square metre, which is reached to within 5%, speed falls and stays within 0.3 m/s of Weidmann's curve",
        rimea::fundamental_diagram,
    )),
    quick(
        "IMO, RiMEA 5",
        "test-imo-5",
        "Each starts within 0.2 s of their response time",
        imo::response,
    ),
    quick(
        "IMO, RiMEA 6",
        "test-imo-6",
        "All get round the corner, and no centre comes within 0.1 m of a wall (NIST 2.3, ISO 4)",
        imo::corner,
    ),
    quick(
        "IMO, RiMEA 7",
        "test-imo-7",
        "The speeds walked follow IMO's table of ten groups, by Kolmogorov and Smirnov at 1%",
        imo::speeds,
    ),
    quick(
        "IMO 8",
        "test-imo-8",
        "The time grows with a counterflow of 0, 10, 50 and 100 (NIST 2.8, ISO 6)",
        imo::counterflow,
    ),
    slow(quick(
        "RiMEA 8",
        "test-rimea-8",
        "Slower people, a later response and more people each take longer",
        rimea::parameters,
    )),
    slow(quick(
        "IMO, RiMEA 9",
        "test-imo-9",
        "Closing two of four exits takes 1.7 to 2.3 times as long",
        imo::closed_exits,
    )),
    quick(
        "IMO, RiMEA 10",
        "test-imo-10",
        "Each person takes the exit that they are sent to, also when that is the farther (NIST 3.1, ISO 8)",
        imo::assigned_exits,
    ),
    quick(
        "IMO 11, RiMEA 13",
        "test-imo-11",
        "Queues of five or more at the room's exit and at the stair's foot",
        imo::queues,
    ),
    slow(quick(
        "RiMEA 11",
        "test-rimea-11",
        "Of 30 people two thirds take the nearer exit, and of 1000 a third or more take the other",
        rimea::two_exits,
    )),
    slow(quick(
        "IMO 12",
        "test-one-way",
        "Flow at 5 a square metre is below that at 1.5",
        imo::falling_flow,
    )),
    quick(
        "RiMEA 12",
        "test-rimea-12",
        "The second room has under a twentieth of the first one's congestion",
        rimea::two_bottlenecks,
    ),
    quick(
        "RiMEA 14",
        "test-rimea-14",
        "Most take the way by another floor while it is the quicker, and nobody when its stairs are 30 m long (ISO 17)",
        rimea::route_choice,
    ),
    slow(quick(
        "RiMEA 15",
        "test-rimea-15-corner",
        "The corner's time lies between those of the two straight ways",
        rimea::corner,
    )),
    quick(
        "No lock-up",
        "test-imo-8",
        "With `measured`, 100 against 100 in a corridor of 2 m all get through",
        crowds::counterflow,
    ),
    quick(
        "Taking turns",
        "test-door-both-ways",
        "60 against 60 through a door of 1 m take 1 to 1.6 times as long as 120 one way",
        crowds::taking_turns,
    ),
    quick(
        "Second route",
        "test-two-routes",
        "500 people take at most 1.3 times the 73 s of a hand calculation that keeps both passages full",
        crowds::second_route,
    ),
    quick(
        "Waiting crowd",
        "test-waiting",
        "People who wait for an exit to open stand at 2 to 4 a square metre before it",
        crowds::waiting,
    ),
    quick(
        "Painted exits",
        "test-exit-beyond",
        "An exit of 1 m in the wall or along it passes within 10% of one beyond a door",
        crowds::painted_exits,
    ),
    quick(
        "Walked stair up",
        "test-walked-10",
        "As IMO's test 2: someone whose own speed up a stair is 1 m/s takes 10 s for 10 m of slope, to within 0.2 s (ISO 3)",
        stairs::up,
    ),
    quick(
        "Walked stair down",
        "test-walked-10",
        "As IMO's test 3: the same going down (ISO 3)",
        stairs::down,
    ),
    quick(
        "Long walked stair",
        "test-walked-100",
        "100 m of slope at 1 m/s take 100 s up and down, to within 1 s (NIST 2.2)",
        stairs::long,
    ),
    quick(
        "Queue at a walked stair",
        "test-walked-queue",
        "As IMO's test 11: queues of five or more at the room's exit and at the stair's foot (NIST 5.1, ISO 10)",
        imo::queues,
    ),
    quick(
        "Stair flow",
        "test-walked-widths",
        "From 1.0 to 2.4 m the flow down rises, and is 0.85 to 1.35 a second for each metre of the width less 0.3 m (ISO 12)",
        stairs::widths,
    ),
    quick(
        "Merging",
        "test-walked-merging",
        "With both queues full, the floor gets 40 to 65% of the flow at a landing",
        stairs::merging,
    ),
    quick(
        "Escalator",
        "test-walked-10",
        "10 m at 0.5 m/s take 20 s up and down, to within 0.3 s (ISO 21)",
        stairs::escalator,
    ),
    quick(
        "Lift",
        "test-nist-lift",
        "The walk, the wait, the doors and the ride take as long as by hand, to within 5% (NIST 2.7, ISO 20)",
        nist::lift,
    ),
    quick(
        "Wheelchair on a ramp",
        "test-nist-ramp",
        "24 people are later behind a wheelchair than behind one of themselves (NIST 2.10, ISO 7)",
        nist::ramp,
    ),
    quick(
        "Response times",
        "test-imo-5",
        "Starts follow a uniform, a normal and a lognormal distribution, by Kolmogorov and Smirnov at 1% (NIST 1.1, ISO 1)",
        nist::response_times,
    ),
    quick(
        "Assigned speeds",
        "test-imo-7",
        "The speeds walked follow 1.2 ± 0.2 m/s, by the same test (NIST 2.4, ISO 5)",
        nist::speeds,
    ),
    quick(
        "Group",
        "test-nist-group",
        "A group of four quick people and a slow one leaves within 10 s (NIST 2.9, ISO 14)",
        nist::group,
    ),
    quick(
        "Social influence",
        "test-nist-exits",
        "Alone, 30 to 70% take the second of two equal exits; with `choice.imitation` and a leader bound there, over 80% (NIST 3.2, ISO 15)",
        nist::social_influence,
    ),
    quick(
        "Affiliation",
        "test-nist-exits",
        "With `best-response`, 30 to 70% take the second of two equal exits, and over 80% if only it is familiar (NIST 3.3, ISO 16)",
        nist::affiliation,
    ),
    quick(
        "Closing exit",
        "test-nist-exits",
        "Someone who makes for an exit that closes at 1 s leaves by the other (NIST 4.1, ISO 9)",
        nist::closing,
    ),
    quick(
        "Speed in smoke",
        "test-nist-smoke",
        "100 m in smoke of 0.5, 1, 3, 7.5 and 10/m take as long as by FDS+Evac's law and by Fridolf's, to within 2% (NIST 2.5, ISO 18)",
        fire::speed,
    ),
    quick(
        "Incapacitation",
        "test-nist-dose",
        "Someone who stays in five mixes of gases, in hot air or in radiation falls when the dose is 1 by hand, to within 2% (NIST 2.6, ISO 19)",
        fire::dose,
    ),
];
