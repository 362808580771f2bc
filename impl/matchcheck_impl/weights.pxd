cdef double as_weight(object weight) except? -1
cdef int check_weight(double weight) except -1
