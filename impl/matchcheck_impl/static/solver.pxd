cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.certificate cimport Certificate
from matchcheck_impl.static.edmonds cimport Edmonds
from matchcheck_impl.static.forest cimport Forest
from matchcheck_impl.static.problem cimport Problem


# What the last solve took.
cdef struct Effort:
    int64_t search_work  # by Edmonds' search
    int attempts  # at ever finer precision
    int64_t steps  # 1/ε′ in the last attempt
    int64_t scales, passes  # in all attempts
    int64_t pass_work, longest_pass


@cython.final
cdef class Solver:
    cdef Problem problem
    cdef Edmonds edmonds
    cdef Forest forest
    cdef Certificate certificate
    cdef double eps
    cdef bint shortcut
    cdef int64_t first_delta  # carried over from the last solve
    cdef Block free_block, root_block
    cdef int* free
    cdef int* roots
    cdef int free_count, root_count
    cdef bint augmented
    cdef Effort effort

    cdef double most_work(self, double vertices, double edges) noexcept
