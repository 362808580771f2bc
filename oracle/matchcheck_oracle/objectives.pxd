cimport cython

cdef int MANTISSA_BITS


@cython.locals(mates=list, weights=list)
cpdef list matched_weights(vertices, list edges, pairs)
cpdef list largest_first(vertices, list edges, up, down)


@cython.locals(floats=list)
cpdef fraction_bits(list edges)


@cython.locals(mantissa=double, exponent=int)
cpdef whole(weight, int bits)
