from dbd.formats.tptp._lexer cimport Lexer


cdef str parse_variable_sort(Lexer lexer)
cdef tuple parse_typing(Lexer lexer)
