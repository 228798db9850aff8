"""SCMA."""

TERMS = {
    "Chen": "The uplink SCMA codebooks of Chen and Chen, for K = 2 and M = 4 or 8: a strong baseline.",
    "Star-QAM": "The SCMA codebooks of Yu, Fan, Cai and Ma, whose points lie on rings: a baseline for K = 2.",
    "SCMA": "Sparse code multiple access: more users than resources, each user sending on only K of them.",
    "Codebook": "The codewords of every user: a constellation, placed on each user's resources.",
    "Factor graph": "Which user sends on which resource: a row for each resource and a column for each user.",
    "SCMA channel": "Uplink: every user fades on its own. Downlink: all users share each resource's "
    "fade. AWGN: no fading.",
    "Operator": "A turn of one user's points on one resource, so that users who share it can be told apart.",
    "Superimposed MED": "The distance between the two closest sums of all users' codewords; at 0, users "
    "collide.",
    "MPA": "The message passing algorithm: resources and users exchange beliefs about what was sent. "
    "More iterations sharpen them.",
    "Detector": "Sum-product weighs every possibility; max-log keeps only the likeliest, and errs "
    "slightly more.",
}
