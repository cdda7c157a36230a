"""A goal that cannot be reached, for a reason that no search sees before it fills its limit.

Each step multiplies one variable by a number and another by its inverse, so the product of all three keeps its residue.
That invariant is not linear, and any two of the variables can take any values. A state fits one word.
"""

PRIME = 10_007
#: A primitive root, so that about a hundred million states can be reached.
FACTOR = 5
INVERSE = pow(FACTOR, -1, PRIME)

MODEL = f"var a, b, c: 1..{PRIME - 1}\n" + "".join(
    f"operator Trade_{x}{y} post({x} := {x} * {FACTOR} % {PRIME}, {y} := {y} * {INVERSE} % {PRIME})\n"
    for x, y in ("ab", "ba", "bc", "cb", "ca", "ac")
)
GOAL = "a=501 b=500 c=500"
