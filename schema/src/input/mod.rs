//! How people write numbers.
