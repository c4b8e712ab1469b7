//! What the two command lines show and measure alike.

mod arguments;
pub mod atomic;
mod inputs;
mod manual;
mod memory;
mod ordered;
mod output;
mod progress;
pub mod signals;
mod system;
pub mod target;
mod walk;

pub use crate::text::*;
pub use arguments::{
    one_of, parse_number_argument, parse_seconds, parse_shard, parse_threads, start, thread_count,
};
pub use inputs::{expand_wildcards, input_files, is_directory, open_input};
pub use memory::available_memory;
pub use ordered::in_order;
pub use output::{
    STANDARD_INPUT, cannot_print, eprint_line, input_name, print_line, say, try_stdout, use_colour,
};
pub use progress::Progress;
#[cfg(unix)]
pub use system::inherited_for_writing;
pub use walk::walk;
