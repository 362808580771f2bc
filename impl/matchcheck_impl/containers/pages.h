/* What the platform offers: prefetching, moving pages without copying them, and poisoning. */
#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define prefetch(address) __builtin_prefetch(address)
#else
#define prefetch(address) ((void)0)
#endif

#if defined(__has_feature)
#if __has_feature(address_sanitizer) && !defined(__SANITIZE_ADDRESS__)
#define __SANITIZE_ADDRESS__
#endif
#endif

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define forbid(start, size) __asan_poison_memory_region(start, size)
#define allow(start, size) __asan_unpoison_memory_region(start, size)
#define READY_AHEAD 0
#else
#define forbid(start, size) ((void)0)
#define allow(start, size) ((void)0)
#define READY_AHEAD 1024
#endif

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#include <sys/mman.h>
#define MAPPED_FROM ((size_t)1 << 16)
#define HUGE_PAGE ((size_t)1 << 21)

static inline void *resize_pages(void *start, size_t old_size, size_t size) {
    void *moved = start
        ? mremap(start, old_size, size, MREMAP_MAYMOVE)
        : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (moved == MAP_FAILED) return NULL;
    /* Updates jump all over these arrays, and small pages would miss the TLB at every jump. */
    if (size >= HUGE_PAGE) madvise(moved, size, MADV_HUGEPAGE);
    return moved;
}
#define free_pages(start, size) ((void)munmap(start, size))
#else
#define MAPPED_FROM SIZE_MAX
#define resize_pages(start, old_size, size) NULL
#define free_pages(start, size) ((void)0)
#endif
