//! The C library's allocator, which a perform routine must not touch.

use libc::{c_int, c_void};

use crate::thread::not_in_perform;

unsafe extern "C" {
    fn __libc_malloc(size: usize) -> *mut c_void;
    fn __libc_calloc(count: usize, size: usize) -> *mut c_void;
    fn __libc_realloc(memory: *mut c_void, size: usize) -> *mut c_void;
    fn __libc_memalign(alignment: usize, size: usize) -> *mut c_void;
    fn __libc_free(memory: *mut c_void);
}

macro_rules! watched {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) -> $result {
            not_in_perform(stringify!($name));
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
