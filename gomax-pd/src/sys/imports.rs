//! Windows binds each import to a DLL when it links, and `pd_sys` names none. Declaring a name again here does that,
//! with no need of Pd's import library. The calls still go through `pd_sys`, and a test keeps this list whole.

macro_rules! import {
    ($($name:ident)*) => {
        #[allow(dead_code)]
        #[cfg_attr(not(feature = "double"), link(name = "pd", kind = "raw-dylib"))]
        #[cfg_attr(feature = "double", link(name = "pd64", kind = "raw-dylib"))]
        unsafe extern "C" {
            $(fn $name();)*
        }
    };
}

import! {
    binbuf_add binbuf_addsemi canvas_getcurrent canvas_getdir canvas_open class_addanything
    class_addmethod class_domainsignalin class_gethelpdir class_getname class_getsavefn class_new class_new64
    class_setsavefn class_setwidget clock_delay clock_free clock_gettimesince clock_new clock_unset dsp_add
    garray_getfloatwords garray_redraw garray_resize_long gensym inlet_new outlet_anything outlet_new pd_bind pd_error
    pd_findbyclass pd_free pd_new pd_newest pd_unbind signalinlet_new sys_close sys_getblksize sys_getsr sys_getversion sys_gui
    sys_hostfontsize sys_queuegui sys_unqueuegui
}
