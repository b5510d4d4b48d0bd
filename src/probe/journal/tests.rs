//! The frozen format, against a file that a separate program wrote from `docs/journal.md`.

#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

use super::*;

const VERSION_1: &[u8] = include_bytes!("../../../tests/run/version1.journal");
const JOB: &str = "[x/y, x - y]";

fn entries<I: Integer>() -> [Entry<I>; 3] {
    let value = |p: i128, q: i128| Fraction::new(p.into(), q.into()).unwrap();
    let entry = |point: [i128; 2], wants: &[Want], answer| Entry {
        point: point.map(Int::from).into(),
        wants: wants.into(),
        answer,
    };
    [
        entry([1 << 64, 6], &[], Some(vec![value(1 << 64, 6), value((1 << 64) - 6, 1)])),
        entry([5, 0], &[], None),
        entry([-4, 6], &[Want::Reduced, Want::Skip], Some(vec![value(-2, 3), value(0, 1)])),
    ]
}

fn reads_and_writes_version_1<I: Integer>() {
    let folder = tempfile::tempdir().unwrap();
    let (old, new) = (folder.path().join("old"), folder.path().join("new"));
    std::fs::write(&old, VERSION_1).unwrap();
    let mut reader = Journal::open(&old, JOB, 2, None).unwrap();
    let mut writer = Journal::open(&new, JOB, 2, Some(reader.seed)).unwrap();
    for Entry { point, wants, answer } in entries::<I>() {
        assert_eq!(reader.find(&point, &wants).unwrap().unwrap().1.answer, answer);
        writer.store(&point, &wants, answer.as_deref()).unwrap();
    }
    drop(writer);
    assert_eq!(std::fs::read(new).unwrap(), VERSION_1);

    let [full, _, partial] = entries::<I>();
    assert!(reader.find(&full.point, &[Want::Skip, Want::AsIs]).unwrap().is_some());
    assert!(reader.find(&partial.point, &[Want::Reduced, Want::AsIs]).unwrap().is_none());
    assert!(reader.find(&partial.point, &[Want::AsIs, Want::Skip]).unwrap().is_none());
    assert!(reader.find::<I>(&[4.into(), 6.into()], &partial.wants).unwrap().is_none());
}

#[test]
fn every_engine_reads_and_writes_version_1() {
    #[cfg(feature = "malachite")]
    reads_and_writes_version_1::<crate::engines::Malachite>();
    #[cfg(feature = "num-bigint")]
    reads_and_writes_version_1::<crate::engines::NumBigint>();
    #[cfg(feature = "rug")]
    reads_and_writes_version_1::<crate::engines::Rug>();
}
