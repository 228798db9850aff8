"""BibTeX for this program, and for the papers behind the methods that a result used.

An entry that was not checked against its publisher's record says so.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from core.model.constellation import Codebook
from core.reports.origin import Origin, program

_OWN = """@misc{constellationlab,
  author = {{The Constellation Lab authors}},
  title = {{%s}}
}"""
_WEN = """@misc{wen2021enhanced,
  author = {Haifeng Wen and Zilong Liu and Qu Luo and Chuang Shi and Pei Xiao},
  title = {Designing Enhanced Multi-dimensional Constellations for Code-Domain {NOMA}},
  howpublished = {arXiv:2112.02537},
  year = {2021}
}"""
_UNCHECKED = "% This entry was not checked against the publisher's record.\n"
_BEKO = f"""{_UNCHECKED}@article{{beko2012,
  author = {{M. Beko and R. Dinis}},
  title = {{Designing Good Multi-Dimensional Constellations}},
  journal = {{IEEE Wireless Communications Letters}},
  volume = {{1}},
  pages = {{221--224}},
  year = {{2012}}
}}"""
_YU = f"""{_UNCHECKED}@article{{yu2018star,
  author = {{L. Yu and P. Fan and D. Cai and Z. Ma}},
  title = {{Design and Analysis of {{SCMA}} Codebook Based on Star-{{QAM}} Signaling Constellations}},
  journal = {{IEEE Transactions on Vehicular Technology}},
  volume = {{67}},
  pages = {{10543--10553}},
  year = {{2018}}
}}"""
_CHEN = f"""{_UNCHECKED}@article{{chen2020,
  author = {{Y.-M. Chen and J.-W. Chen}},
  title = {{On the Design of Near-Optimal Sparse Code Multiple Access Codebooks}},
  journal = {{IEEE Transactions on Communications}},
  volume = {{68}},
  pages = {{2950--2962}},
  year = {{2020}}
}}"""
_BOUTROS = """@article{boutros1998diversity,
  author = {J. Boutros and E. Viterbo},
  title = {Signal space diversity: a power- and bandwidth-efficient diversity technique for the {Rayleigh}
    fading channel},
  journal = {IEEE Transactions on Information Theory},
  volume = {44},
  pages = {1453--1467},
  year = {1998}
}"""
_SCMA = """@inproceedings{nikopour2013scma,
  author = {H. Nikopour and H. Baligh},
  title = {Sparse code multiple access},
  booktitle = {IEEE 24th Annual International Symposium on Personal, Indoor, and Mobile Radio Communications},
  pages = {332--336},
  year = {2013}
}"""
_LDPC = """@misc{3gpp38212,
  author = {{3GPP}},
  title = {{NR}; Multiplexing and channel coding},
  howpublished = {Technical Specification 38.212}
}"""
_BY_METHOD = {
    "cccp": _WEN,
    "beko": _BEKO,
    "star-qam": _YU,
    "chen": _CHEN,
    "rotated-qam": _BOUTROS,
    "scma": _SCMA,
}


def _methods(recipe: Mapping[str, Any]) -> Iterator[str]:
    """A design's method, and those of the designs that it was made from."""
    yield str(recipe.get("baseline", recipe.get("method")))
    for parent in recipe.values():
        if isinstance(parent, Mapping):
            yield from _methods(parent)


def bibtex(origin: Origin) -> str:
    """The entries for what `origin` used, each once."""
    used = [*origin.methods, *(method for design in origin.designs for method in _methods(design.recipe))]
    used += ["scma" for design in origin.designs if isinstance(design, Codebook)]
    entries = [_BY_METHOD[method] for method in used if method in _BY_METHOD]
    entries += [_LDPC for link in origin.links if link.coding.code_rate]
    return "\n\n".join(dict.fromkeys([_OWN % program(), *entries])) + "\n"
