use rand::{RngExt, SeedableRng};

use super::*;
use crate::modular::Random;
use crate::tape::{Arithmetic, AtPoint, Recorder};

/// A seeded program of long and short sums, constants and inverses.
fn program<A: Arithmetic>(seed: u64, numbers: &mut A) -> Option<Vec<A::Value>> {
    let mut random = Random::seed_from_u64(seed);
    let mut values =
        vec![numbers.variable(0), numbers.variable(1), numbers.word(3), numbers.word(u64::MAX - 7)];
    for _ in 0..[3, 40, 2500][seed as usize % 3] {
        let mut sum = values[random.random_range(0..values.len())];
        for _ in 0..[1, 1, 2, 6, 7, 8, 23][random.random_range(0..7)] {
            let [a, b] = [(); 2].map(|()| values[random.random_range(0..values.len())]);
            let a = if random.random() { numbers.negate(a) } else { a };
            sum = numbers.mul_add(sum, a, b);
        }
        let shift = numbers.word(random.random());
        sum = numbers.add(sum, shift);
        values.push(if random.random_range(0..4) == 0 { numbers.invert(sum)? } else { sum });
    }
    Some(values.split_off(values.len() - 5))
}

fn replays(record: impl FnOnce(&mut Recorder) -> Vec<crate::tape::Value>, variables: usize) -> [Replay; 2] {
    let random = &mut Random::seed_from_u64(0);
    let mut recorder = Recorder::new(AtPoint::random(Field::random(random), variables, random));
    let outputs = record(&mut recorder);
    let tape = recorder.finish(&outputs);
    [Replay::of(&tape), Replay::of(&tape).portable()]
}

#[test]
fn vectors_and_their_twin_agree_with_the_program_itself() {
    for seed in 0..18 {
        let (random, workers) = (&mut Random::seed_from_u64(seed), Workers::new(Some(2)));
        let replays = replays(|recorder| program(seed, recorder).unwrap(), 2);
        for (count, primes, bits) in
            [(1, 1, 50), (3, 1, 50), (33, 1, 40), (70, 70, 50), (17, 17, 36), (16, 1, 50)]
        {
            let fields: Vec<Field> = (0..primes).map(|_| Field::random_of(bits, random)).collect();
            let places: Vec<AtPoint> =
                (0..count).map(|place| AtPoint::random(fields[place % primes].clone(), 2, random)).collect();
            let points: Vec<u64> = places.iter().flat_map(|at| at.point.clone()).collect();
            let expected: Vec<u64> =
                places.into_iter().flat_map(|mut at| program(seed, &mut at).unwrap()).collect();
            for replay in &replays {
                assert_eq!(
                    replay.values(&fields, &points, count, &workers).as_ref(),
                    Some(&expected),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn the_largest_residues_do_not_overflow() {
    fn dot<A: Arithmetic>(numbers: &mut A) -> Vec<A::Value> {
        let sum = (0..21).fold(numbers.variable(42), |sum, term| {
            let [a, b] = [term, term + 21].map(|variable| numbers.variable(variable));
            numbers.mul_add(sum, a, b)
        });
        vec![sum]
    }
    let field = Field::new((1 << LANE_PRIME_BITS) - 27);
    let (half, random) = (field.prime() as i64 / 2, &mut Random::seed_from_u64(1));
    for sign in [1, -1] {
        let coordinate = |place: usize| {
            field.of_signed((half - random.random_range(0..3)) * if place % 43 < 21 { sign } else { 1 })
        };
        let points: Vec<u64> = (0..43 * 64).map(coordinate).collect();
        let expected: Vec<u64> = points
            .chunks(43)
            .flat_map(|point| dot(&mut AtPoint { field: field.clone(), point: point.to_vec() }))
            .collect();
        for replay in replays(dot, 43) {
            assert_eq!(
                replay.values(std::slice::from_ref(&field), &points, 64, &Workers::new(Some(1))).unwrap(),
                expected
            );
        }
    }
}

#[test]
fn a_pole_in_any_lane_is_reported() {
    let field = Field::random_of(50, &mut Random::seed_from_u64(2));
    let invert = |recorder: &mut Recorder| {
        let variable = recorder.variable(0);
        vec![recorder.invert(variable).unwrap()]
    };
    for (replay, pole) in replays(invert, 1).iter().flat_map(|replay| (0..35).map(move |pole| (replay, pole)))
    {
        let points: Vec<u64> =
            (0..35).map(|place| if place == pole { 0 } else { field.of_word(place + 1) }).collect();
        assert_eq!(replay.values(std::slice::from_ref(&field), &points, 35, &Workers::new(Some(1))), None);
    }
}

#[test]
fn convolutions_in_lanes_agree_with_their_twin() {
    use rand::SeedableRng;
    let random = &mut crate::modular::Random::seed_from_u64(7);
    let field = &Field::random_of(LANE_PRIME_BITS, random);
    // Half the prime is the residue of greatest size, so its products come nearest to the bounds.
    let (places, largest): (Vec<u32>, _) = ((0..200).rev().collect(), field.prime() / 2);
    let runs = [&places[..90], &places[90..150], &places[150..158], &places[158..165], &places[165..167]];
    for (is_backward, is_extreme, count) in
        [(false, false, 1), (true, false, 9), (false, true, 4), (true, true, 33)]
    {
        let mut draw = |extreme| if is_extreme { extreme } else { field.random_unit(random) };
        let kernel: Vec<u64> =
            (0..90).map(|k| if k == 0 { field.one() } else { draw(field.of_word(largest)) }).collect();
        let mut columns: Vec<Vec<u64>> =
            (0..count).map(|_| (0..200).map(|_| draw(largest)).collect()).collect();
        let (before, mut expected) = (columns.clone(), columns.clone());
        super::Convolution { field, kernel: &kernel, runs: &runs, is_backward, columns: &mut expected }
            .one_by_one();
        super::Convolution { field, kernel: &kernel, runs: &runs, is_backward, columns: &mut columns }.run();
        assert!(columns == expected && columns != before);
    }
}
