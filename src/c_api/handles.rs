//! A handle is a number in a table and not an address, so a stale or a wrong one is found out and never followed.

use std::{
    any::Any,
    collections::BTreeMap,
    ptr,
    sync::{Arc, PoisonError, RwLock},
};

use super::status::{Failure, Status};

/// A type of handle, as C sees it.
pub trait Kind {
    const NAME: &str;
    type Target: Any + Send + Sync;
}

struct Table {
    /// Numbers are odd and large, so that no null, small integer or address of a struct is one.
    last: usize,
    targets: BTreeMap<usize, Arc<dyn Any + Send + Sync>>,
}

/// It is held for one look-up or change, and never while a target is made, used or dropped.
static TABLE: RwLock<Table> = RwLock::new(Table { last: 0x1000_0001, targets: BTreeMap::new() });

pub fn add<K: Kind>(target: K::Target) -> *mut K {
    let target = Arc::new(target);
    let table = &mut *TABLE.write().unwrap_or_else(PoisonError::into_inner);
    loop {
        table.last = table.last.wrapping_add(2);
        if !table.targets.contains_key(&table.last) {
            table.targets.insert(table.last, target);
            return ptr::without_provenance_mut(table.last);
        }
    }
}

pub fn get<K: Kind>(handle: *const K) -> Result<Arc<K::Target>, Failure> {
    if handle.is_null() {
        return Err(super::pointers::null(K::NAME));
    }
    let target = TABLE.read().unwrap_or_else(PoisonError::into_inner).targets.get(&handle.addr()).cloned();
    target
        .and_then(|target| target.downcast().ok())
        .ok_or_else(|| Failure::new(Status::GomaxErrorHandle, format!("the {0} has been freed, or is no {0}", K::NAME)))
}

/// A call that is using the target on another thread keeps it until that returns.
pub fn remove<K: Kind>(handle: *const K) -> Result<Status, Failure> {
    let _dropped_after_the_lock = get(handle)?;
    let targets = &mut TABLE.write().unwrap_or_else(PoisonError::into_inner).targets;
    targets.remove(&handle.addr());
    if targets.is_empty() {
        // An emptied map keeps its root, which would show in the caller's leak checks.
        *targets = BTreeMap::new();
    }
    Ok(Status::GomaxOk)
}
