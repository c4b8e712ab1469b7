//! What the two command lines show and measure alike.
