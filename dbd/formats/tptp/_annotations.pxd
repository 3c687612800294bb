from dbd.formats.tptp._lexer cimport Lexer
from dbd.formats.tptp._parser cimport Parser


cdef object parse_general_term(Lexer lexer, Parser parser, bint is_wanted)
