//! The attributes of the Crosscheck test harness.
