/* [heap], for Pd: a bang gives the calls of the heap since the last bang, from all of Pd's threads.
 * The same file must be in LD_PRELOAD, where it stands before the C library's allocator. */

#include <errno.h>
#include <m_pd.h>
#include <stdatomic.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static atomic_long calls;
static t_class *heap_class;

void *malloc(size_t size) {
    calls++;
    return __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    calls++;
    return __libc_calloc(count, size);
}

void *realloc(void *block, size_t size) {
    calls++;
    return __libc_realloc(block, size);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    calls++;
    *block = __libc_memalign(alignment, size);
    return *block ? 0 : ENOMEM;
}

void free(void *block) {
    calls += block != NULL;
    __libc_free(block);
}

/* What the patch does with the number is not counted. */
static void heap_bang(t_object *heap) {
    outlet_float(heap->ob_outlet, calls);
    calls = 0;
}

static void *heap_new(void) {
    t_object *heap = (t_object *)pd_new(heap_class);
    outlet_new(heap, NULL);
    return heap;
}

void heap_setup(void) {
    heap_class = class_new(gensym("heap"), heap_new, NULL, sizeof(t_object), 0, A_NULL);
    class_addbang(heap_class, heap_bang);
}
