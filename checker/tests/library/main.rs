//! The checker's library, through its public interface.

mod bound;
mod congruences;
mod every_field;
mod forge;
mod forger;
mod gcd;
mod interface;
mod link_forger;
mod link_model;
mod links;
mod lucas;
mod lucas_forger;
mod model;
mod order;
mod perfect_power;
mod periods;
mod screen;
mod size;
mod support;
mod traps;
mod vectors;
mod witness;
