"""The controls of Compare and SCMA."""

TERMS = {
    "Gray QAM": "Ordinary QAM in each dimension, labelled so that neighbouring points differ in one bit. It "
    "is what an engineer would use otherwise, and exists when the bits divide evenly among the dimensions.",
    "SCMA baselines": "Beko's design, Star-QAM, Chen's codebook and plain Gray QAM, each added if it exists "
    "at the size of the first design picked.",
    "Target error rate": "Designs are compared by the Eb/N0 that each needs to reach this error rate.",
}
