# Values of a given size, for the tests of the limits.

# A list of $count copies of this list's first entry.
def copies($count): .[0] as $first | [range($count) | $first];

# A decimal string of $bits bits: a power of 2, rounded up in its fifth digit.
def with_bits($bits):
    (($bits - 1) * (2 | log10)) as $logarithm
    | ($logarithm | floor) as $places
    | (pow(10; $logarithm - $places + 4) | ceil | tostring) + "0" * ($places - 4);
