//! Lua's own compiler, which goes from text to bytecode in one pass.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::NonNull;

#[link(name = "lua5.4")]
unsafe extern "C" {
    fn luaL_newstate() -> *mut c_void;
    fn luaL_loadbufferx(
        state: *mut c_void,
        text: *const c_char,
        len: usize,
        name: *const c_char,
        mode: *const c_char,
    ) -> c_int;
    fn lua_settop(state: *mut c_void, top: c_int);
    fn lua_close(state: *mut c_void);
}

/// One state serves every file. Its collector frees the functions as it goes.
pub struct State(NonNull<c_void>);

impl State {
    pub fn new() -> Option<Self> {
        // SAFETY: it has no preconditions.
        NonNull::new(unsafe { luaL_newstate() }).map(Self)
    }

    /// Compiles `text` and lets go of the result. An error is Lua's status code.
    pub fn compile(&mut self, text: &str) -> Result<(), c_int> {
        let state = self.0.as_ptr();
        // SAFETY: the state is open, the text is valid for its length, and the names end in NUL.
        let status = unsafe {
            let (name, mode) = (c"file".as_ptr(), c"t".as_ptr());
            let status = luaL_loadbufferx(state, text.as_ptr().cast(), text.len(), name, mode);
            lua_settop(state, 0);
            status
        };
        if status == 0 { Ok(()) } else { Err(status) }
    }
}

impl Drop for State {
    fn drop(&mut self) {
        // SAFETY: the state is open, and is not used again.
        unsafe { lua_close(self.0.as_ptr()) }
    }
}
