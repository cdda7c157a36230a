//! The C library's allocator, which a perform routine must not touch. The wrapper's calls to it are counted.

use std::{
    alloc::{GlobalAlloc, Layout},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use libc::{c_int, c_void};

use crate::thread::not_in_perform;

unsafe extern "C" {
    fn __libc_malloc(size: usize) -> *mut c_void;
    fn __libc_calloc(count: usize, size: usize) -> *mut c_void;
    fn __libc_realloc(memory: *mut c_void, size: usize) -> *mut c_void;
    fn __libc_memalign(alignment: usize, size: usize) -> *mut c_void;
    fn __libc_free(memory: *mut c_void);
}

static CALLS: AtomicUsize = AtomicUsize::new(0);

/// How many there have been since this was last asked.
pub fn take_calls() -> usize {
    CALLS.swap(0, Relaxed)
}

/// The stand-in's own memory, which is not counted.
struct Uncounted;

#[global_allocator]
static ALLOCATOR: Uncounted = Uncounted;

// SAFETY: the C library gives and takes back memory of any size and alignment.
unsafe impl GlobalAlloc for Uncounted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        not_in_perform("a function that allocates");
        // SAFETY: a layout's alignment is a power of two.
        unsafe { __libc_memalign(layout.align(), layout.size()).cast() }
    }

    unsafe fn dealloc(&self, memory: *mut u8, _: Layout) {
        not_in_perform("a function that frees");
        // SAFETY: it came from `alloc`.
        unsafe { __libc_free(memory.cast()) }
    }
}

macro_rules! watched {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) -> $result {
            not_in_perform(stringify!($name));
            CALLS.fetch_add(1, Relaxed);
            // SAFETY: the caller's arguments go to the function that it meant to call.
            unsafe { $body }
        }
    )*};
}

watched! {
    malloc(size: usize) -> *mut c_void = __libc_malloc(size);
    calloc(count: usize, size: usize) -> *mut c_void = __libc_calloc(count, size);
    realloc(memory: *mut c_void, size: usize) -> *mut c_void = __libc_realloc(memory, size);
    free(memory: *mut c_void) -> () = __libc_free(memory);
    posix_memalign(memory: *mut *mut c_void, alignment: usize, size: usize) -> c_int = {
        *memory = __libc_memalign(alignment, size);
        if (*memory).is_null() { libc::ENOMEM } else { 0 }
    };
}
