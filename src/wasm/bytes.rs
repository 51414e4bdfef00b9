//! Copying and comparing bytes, sixteen at a time.
//!
//! Reading RDF is mostly copying and comparing short strings. The standard `memcmp` goes byte by byte,
//! and engines answer the instruction `memory.copy` with a call out of the module, so
//! `.cargo/config.toml` turns that off and the compiler calls these.
#![expect(unsafe_code)]

use std::arch::wasm32::v128;

/// Copies the `T` at the start and the `T` at the end, which may overlap.
#[inline(always)]
unsafe fn copy_ends<T>(to: *mut u8, from: *const u8, len: usize) {
    let last = len - size_of::<T>();
    unsafe {
        to.cast::<T>().write_unaligned(from.cast::<T>().read_unaligned());
        to.add(last).cast::<T>().write_unaligned(from.add(last).cast::<T>().read_unaligned());
    }
}

/// # Safety
/// As in C: both regions are valid for `len` bytes, and they do not overlap.
#[unsafe(no_mangle)]
unsafe extern "C" fn memcpy(to: *mut u8, from: *const u8, len: usize) -> *mut u8 {
    unsafe {
        match len {
            16.. => {
                let mut at = 0;
                while len - at > 32 {
                    copy_ends::<v128>(to.add(at), from.add(at), 32);
                    at += 32;
                }
                at = at.min(len - 16);
                copy_ends::<v128>(to.add(at), from.add(at), len - at);
            }
            8.. => copy_ends::<u64>(to, from, len),
            4.. => copy_ends::<u32>(to, from, len),
            2.. => copy_ends::<u16>(to, from, len),
            1 => *to = *from,
            0 => {}
        }
    }
    to
}

/// # Safety
/// As in C: both regions are valid for `len` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn memcmp(a: *const u8, b: *const u8, len: usize) -> i32 {
    let mut at = 0;
    unsafe {
        while len - at >= 8
            && a.add(at).cast::<u64>().read_unaligned() == b.add(at).cast::<u64>().read_unaligned()
        {
            at += 8;
        }
        while at < len && *a.add(at) == *b.add(at) {
            at += 1;
        }
        if at < len { i32::from(*a.add(at)) - i32::from(*b.add(at)) } else { 0 }
    }
}
