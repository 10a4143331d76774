//! The table of exit choice.

use serde::{Deserialize, Serialize};

use super::parameter::section;

/// The models of exit choice.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum ChoiceModel {
    /// The nearest exit that the person does not know to be full; with live routes, nearest in time.
    #[default]
    Nearest,
    /// Walking plus queueing time, among the exits that are best known (Zünd and Schmid).
    BestResponse,
    /// The least expected time, with the jams on the way and the seats that others will take.
    Quickest,
}

section! {
    /// How people pick an exit.
    Choice in "choice." {
        /// The model in use.
        model: ChoiceModel,
    }
    /// Whether people of the calibrated model take the quickest way, with crowds and queues counted in.
    live_routes: bool = true, "Routes that see crowds", "", 0..=1;
    /// How fast the news of a full exit spreads. Absent means that everyone knows at once.
    news_speed: Option<f64> = None, "Speed of news", "m/s", 0..=10_000;
    /// How often people think again about their exit.
    interval: f64 = 1.0, "Time between decisions", "s", 0.01..=600;
    /// Another exit must promise to save more than this.
    patience: f64 = 2.0, "Patience", "s", 0..=86_400;
    /// How much longer a way people accept to an exit that all others take, against one that nobody takes.
    imitation: f64 = 0.0, "Following others", "s", 0..=600;
    /// The flow that people expect of each metre of an exit's width.
    specific_flow: f64 = 1.3, "Expected flow a metre", "1/(m·s)", 0.01..=1000;
}
