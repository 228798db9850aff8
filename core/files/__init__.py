"""Files of designs: `formats` turns bytes into arrays or cells, and `inference` those into a design."""

from core.files.formats import FORMATS as FORMATS
from core.files.formats import READABLE as READABLE
from core.files.formats import writable as writable
from core.files.options import OPTIONS as OPTIONS
from core.files.options import Reading as Reading
from core.files.options import ReadingNote as ReadingNote
from core.files.options import ReadOptions as ReadOptions
from core.files.questions import AmbiguousFile as AmbiguousFile
from core.files.reading import load as load
from core.files.reading import read_bytes as read_bytes
from core.files.reading import read_file as read_file
from core.files.writing import save as save
from core.files.writing import write_bytes as write_bytes
