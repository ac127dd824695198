//! The results, as Markdown and as a chart.

mod chart;
mod details;
mod gaps;
mod ratios;
mod summary;
mod table;

pub use chart::chart;
pub use details::print_details;
pub use gaps::print_gaps;
pub use summary::print_summary;
