//! One definition of an operator, spread over owned, borrowed and mixed operands.

use crate::Error;

/// Implements `Op` for every mix of owned and borrowed `Type`, and `OpAssign`, from the borrowed form
/// `|a, b| result`. Each `Other` type, which `|value| conversion` turns into a `Type`, may stand on
/// either side.
///
/// A program may write `&a + &b.into()` only while `a` takes one kind of borrowed operand. [`Int`](crate::Int)
/// and `&Fraction` were released so, and must take no second kind. Hence two marks after a conversion:
/// with `=> before_owned` that type stands before an owned `Type` only, and with `=> beside_owned` it
/// also stands after an owned one only.
macro_rules! binary_operators {
    (
        [$($generics:tt)*] $Type:ty, $others:tt;
        $Op:ident $op:ident $Assign:ident $assign:ident |$a:ident, $b:ident| $result:expr;
        $($rest:tt)*
    ) => {
        impl<$($generics)*> std::ops::$Op<&$Type> for &$Type {
            type Output = $Type;
            fn $op(self, $b: &$Type) -> $Type {
                let $a = self;
                $result
            }
        }
        binary_operators!(@forward [$($generics)*] $Type, $Op $op, $Type, $Type, |a, b| &a, &b);
        binary_operators!(@forward [$($generics)*] $Type, $Op $op, $Type, &$Type, |a, b| &a, b);
        binary_operators!(@forward [$($generics)*] $Type, $Op $op, &$Type, $Type, |a, b| a, &b);
        binary_operators!(@assign [$($generics)*] $Type, $Op $op $Assign $assign, $Type, |b| &b);
        binary_operators!(@assign [$($generics)*] $Type, $Op $op $Assign $assign, &$Type, |b| b);
        binary_operators!(@others [$($generics)*] $Type, $Op $op $Assign $assign, $others);
        binary_operators!([$($generics)*] $Type, $others; $($rest)*);
    };
    ($generics:tt $Type:ty, $others:tt;) => {};
    (
        @others $generics:tt $Type:ty, $Op:ident $op:ident $Assign:ident $assign:ident,
        [$($Other:ty: |$value:ident| $converted:expr $(=> $mark:ident)?),*]
    ) => {$(
        binary_operators!(@forward $generics $Type, $Op $op, $Type, $Other, |a, $value| &a, &$converted);
        binary_operators!(@after [$($mark)?] $generics $Type, $Op $op, &$Type, $Other, |a, $value| a, &$converted);
        binary_operators!(@forward $generics $Type, $Op $op, $Other, $Type, |$value, b| &$converted, &b);
        binary_operators!(@before [$($mark)?] $generics $Type, $Op $op, $Other, &$Type, |$value, b| &$converted, b);
        binary_operators!(@assign $generics $Type, $Op $op $Assign $assign, $Other, |$value| &$converted);
    )*};
    (@after [beside_owned] $($form:tt)*) => {};
    (@after $mark:tt $($form:tt)*) => { binary_operators!(@forward $($form)*); };
    (@before [$mark:ident] $($form:tt)*) => {};
    (@before [] $($form:tt)*) => { binary_operators!(@forward $($form)*); };
    (
        @forward [$($generics:tt)*] $Type:ty, $Op:ident $op:ident, $Left:ty, $Right:ty,
        |$a:ident, $b:ident| $left:expr, $right:expr
    ) => {
        impl<$($generics)*> std::ops::$Op<$Right> for $Left {
            type Output = $Type;
            fn $op(self, $b: $Right) -> $Type {
                let $a = self;
                <&$Type as std::ops::$Op<&$Type>>::$op($left, $right)
            }
        }
    };
    (
        @assign [$($generics:tt)*] $Type:ty, $Op:ident $op:ident $Assign:ident $assign:ident, $Right:ty,
        |$b:ident| $right:expr
    ) => {
        impl<$($generics)*> std::ops::$Assign<$Right> for $Type {
            fn $assign(&mut self, $b: $Right) {
                *self = <&$Type as std::ops::$Op<&$Type>>::$op(self, $right);
            }
        }
    };
}
pub(crate) use binary_operators;

/// An operator cannot return an error, so it panics, as Rust's integers do.
#[track_caller]
pub(super) fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// Joins neighbours, then neighbouring pairs, and so on, so that no operand is used over and over.
pub(crate) fn tree_fold<T, E>(
    items: impl Iterator<Item = T>,
    mut join: impl FnMut(T, T) -> Result<T, E>,
) -> Result<Option<T>, E> {
    let mut pending: Vec<T> = Vec::new();
    for (index, mut item) in items.enumerate() {
        for earlier in pending.drain(pending.len() - index.trailing_ones() as usize..).rev() {
            item = join(earlier, item)?;
        }
        pending.push(item);
    }
    let Some(last) = pending.pop() else { return Ok(None) };
    pending.into_iter().rev().try_fold(last, |later, earlier| join(earlier, later)).map(Some)
}
