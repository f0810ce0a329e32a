//! One schedule that has delivered the most at every moment.
