//! A diagnosis in plain sentences.

use super::{Bottleneck, Diagnosis, IdleExit, LastPerson, TimeSpent};
use crate::record::wording::{duration, in_a_row};

/// The sentences name so many bottlenecks and idle exits.
const MOST_NAMED: usize = 3;
/// Queueing for less than this share of the last person's time does not decide it.
const MINOR: f64 = 0.1;

impl Diagnosis {
    pub(crate) fn put_in_words(&mut self) {
        let caveat = (!self.is_complete && self.time_spent.is_some())
            .then(|| "Not everyone got out. The times below are only of those who did.".to_owned());
        let mean =
            self.time_spent.map(|spent| format!("On average a person spent {}.", parts(spent)));
        self.sentences = caveat
            .into_iter()
            .chain(bottlenecks(&self.bottlenecks, self.time_spent.is_some()))
            .chain(self.other_cause())
            .chain(mean)
            .chain(idle_exits(&self.idle_exits))
            .chain(self.last_people.first().map(last_person))
            .collect();
    }

    /// A sentence if the last person hardly queued, so that no bottleneck decides the time.
    pub(crate) fn other_cause(&self) -> Option<String> {
        let spent = self.last_people.first().filter(|_| self.is_complete)?.time_spent;
        let parts = spent.parts().into_iter().zip(["Pre-movement", "The walk", "", "Waiting"]);
        let (_, cause) = parts.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let is_minor = spent.queueing < MINOR * spent.parts().iter().sum::<f64>();
        is_minor.then(|| format!("{cause} decides the time, and not the queues."))
    }
}

fn parts(spent: TimeSpent) -> String {
    let all = spent.parts().into_iter().zip(["before moving", "walking", "queueing", "waiting"]);
    let told = all.filter(|&(seconds, what)| seconds >= 0.5 || what == "walking");
    in_a_row(told.map(|(seconds, what)| format!("{} {what}", duration(seconds))))
}

impl Bottleneck {
    /// The name with the width and the whereabouts, for the middle of a sentence.
    pub(crate) fn describe(&self) -> String {
        let Self { name, whereabouts, .. } = self;
        match self.width {
            None => format!("the open floor of {name} ({whereabouts})"),
            Some(width) if whereabouts.is_empty() => format!("{name} ({width:.2} m wide)"),
            Some(width) => format!("{name} ({width:.2} m wide, {whereabouts})"),
        }
    }
}

fn bottlenecks(all: &[Bottleneck], has_anyone_finished: bool) -> Vec<String> {
    let Some((worst, others)) = all.split_first() else {
        return Vec::from_iter(
            has_anyone_finished.then(|| "No one place held the crowd up.".into()),
        );
    };
    let first = format!(
        "The worst bottleneck was {}. It held up {} people for {} each, which is {:.0}% of all queueing.",
        worst.describe(),
        worst.people,
        duration(worst.delay / f64::from(worst.people.max(1))),
        100.0 * worst.share
    );
    let next = others.iter().take(MOST_NAMED - 1);
    let next =
        in_a_row(next.map(|own| format!("{} with {:.0}%", own.describe(), 100.0 * own.share)));
    [first].into_iter().chain((!others.is_empty()).then(|| format!("Next came {next}."))).collect()
}

fn idle_exits(all: &[IdleExit]) -> Option<String> {
    let named = all.iter().take(MOST_NAMED).map(|exit| match exit.count {
        0 => format!("{} was never used", exit.name),
        _ => format!("{} stood idle for {}", exit.name, duration(exit.seconds)),
    });
    let more =
        (all.len() > MOST_NAMED).then(|| format!("{} more stood idle", all.len() - MOST_NAMED));
    (!all.is_empty()).then(|| format!("While people queued, {}.", in_a_row(named.chain(more))))
}

fn last_person(last: &LastPerson) -> String {
    let way = match &last.way[..] {
        [] => String::new(),
        way => format!(", passed {},", in_a_row(way.iter().cloned())),
    };
    format!(
        "The last person started in {}{way} and reached {} after {}: {}.",
        last.zone,
        last.goal,
        duration(last.time),
        parts(last.time_spent)
    )
}
