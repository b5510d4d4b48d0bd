//! Hadamard's bound and its relatives, in binary logarithms.

/// The logarithm of the `p`-norm of the numbers with these logarithms; 0 if there are none.
pub(crate) fn log_of_sum(logarithms: &[f64], p: f64) -> f64 {
    let largest = logarithms.iter().copied().fold(0.0, f64::max);
    if p.is_infinite() || logarithms.len() < 2 {
        return largest;
    }
    largest + logarithms.iter().map(|&logarithm| (p * (logarithm - largest)).exp2()).sum::<f64>().log2() / p
}

/// Bounds for `det A` and then for each entry of `det A · A⁻¹B`, from bounds on the non-zero entries
/// of `[A | B]`: products of the `p`-norms of rows or of columns, whichever is less.
///
/// That holds for sizes with `p = 2`, for numbers of terms with `p = 1`, and for degrees with `p = ∞`.
pub(crate) fn determinant_bounds(rows: &[Vec<(usize, f64)>], sides: usize, p: f64) -> Vec<f64> {
    let size = rows.len();
    let mut columns = vec![Vec::new(); size + sides];
    rows.iter().flatten().for_each(|&(column, bound)| columns[column].push(bound));
    let square_part = |row: &Vec<(usize, f64)>| {
        row.iter().filter(|entry| entry.0 < size).map(|entry| entry.1).collect::<Vec<_>>()
    };
    let row_norms: Vec<f64> = rows.iter().map(|row| log_of_sum(&square_part(row), p)).collect();
    let column_norms: Vec<f64> = columns.iter().map(|column| log_of_sum(column, p)).collect();
    let (by_rows, by_columns) = (row_norms.iter().sum::<f64>(), column_norms[..size].iter().sum::<f64>());
    let cofactor = by_rows - row_norms.iter().copied().fold(by_rows, f64::min);
    let expansions: Vec<f64> = columns[size..]
        .iter()
        .map(|side| cofactor + log_of_sum(side, if p > 2.0 { p } else { 1.0 }))
        .collect();
    let mut bounds = vec![by_rows.min(by_columns)];
    for replaced in &column_norms[..size] {
        let sides = column_norms[size..].iter().zip(&expansions);
        bounds.extend(sides.map(|(side, expansion)| (by_columns - replaced + side).min(*expansion)));
    }
    bounds
}
