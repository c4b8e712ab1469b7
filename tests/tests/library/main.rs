//! The prover's library through its public interface, with the checker's library as the judge.

mod checkpoint_format;
mod checkpoints;
mod events;
mod examples;
mod folder;
mod known_numbers;
mod links;
mod lone;
mod periods;
mod plans;
mod refusals;
mod same_bytes;
mod saved_links;
mod shards;
mod sieve;
mod special_forms;
mod support;
mod survey;
mod witnesses;
