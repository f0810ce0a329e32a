//! A self-contained HTML page that shows a plan.
