"""The design methods. The command line, the pages and sweeps offer what is listed here."""

from core.methods.cccp.methods import Beko, Cccp
from core.methods.direct.methods import BestBer, BestMed, BestMpd
from core.methods.gmi.method import BestGmi
from core.methods.method import Method

# A stored sweep numbers its runs in this order, so a new method goes at the end.
METHODS: dict[str, Method] = {
    method.name: method for method in (Cccp(), Beko(), BestMed(), BestMpd(), BestBer(), BestGmi())
}
