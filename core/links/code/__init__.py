"""The 5G NR LDPC code of 3GPP TS 38.212: its rules, its graph, an encoder and a decoder."""
