//! The options that say which warnings are asked about.

use cap_validate::DateTime;
use cap_validate::geo::Point;
use cap_validate::v1dot2::Status;
use clap::Args;

#[derive(Args)]
pub struct Question {
    /// Only the warnings that apply at this place, or may
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    pub at: Option<Point>,
    /// The statuses to list, such as Actual,Exercise
    #[arg(long, value_delimiter = ',', default_value = "Actual")]
    pub status: Vec<Status>,
    /// The languages to prefer, such as es,en
    #[arg(long, value_name = "TAGS", value_delimiter = ',')]
    language: Vec<String>,
}

impl Question {
    pub fn as_of(&self, time: DateTime) -> cap_atlas::Question {
        let mut question = cap_atlas::Question::new(time);
        (question.place, question.statuses, question.languages) = (self.at, self.status.clone(), self.language.clone());
        question
    }
}
