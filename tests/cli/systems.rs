//! Equations, and the jobs on matrices of any shape.

use crate::{ratlift, ratlift_with_input};

#[test]
fn equations_are_solved_for_the_named_unknowns() {
    let solve = |more: &[&str]| {
        ratlift(&[&["solve", "-e", "x + a*y + z == 1; 2*x + x - 3*z = 3*b; x - z - b"], more].concat())
    };
    solve(&["--for", "x,y,z"]).gives("{x -> z + b,\n y -> -(2/a)*z + (-b + 1)/a}\n");
    solve(&["--for", "x,y,z", "--free", "x", "--want", "z"]).gives("{z -> x - b}\n");
    solve(&["--for", "x,y,z", "--want", "z"]).gives("{z -> z}\n");
    solve(&["--for", "x,y,z", "--want", "w"]).fails(2, "--want names `w`, which is no unknown");
    solve(&["--for", "x,y,z", "--want", "@no such file"]).fails(2, "cannot read no such file");
    solve(&["--for", "x,y,a"]).fails(2, "not linear");
}

#[test]
fn conflicting_equations_are_named() {
    let text = b"x + y = 1\nz = a\n\nx + y = 2\n";
    ratlift_with_input(&["solve", "--for", "x,y,z"], text)
        .fails(2, "<stdin>:4:1: the system has no solution: equations 1 and 3 conflict (lines 1 and 4)");
    ratlift(&["solve", "-e", "{{1, a, 1}, {2, 2*a, 3}}", "--general"]).fails(2, "equations 1 and 2 conflict");
    ratlift(&["solve", "-e", "{{1, 1}, {0, 1}}"]).fails(2, "equation 2 cannot hold");
}

#[test]
fn kiras_layout_needs_no_names_and_lists_come_from_files() {
    let folder = tempfile::tempdir().unwrap();
    let wanted = folder.path().join("wanted");
    std::fs::write(&wanted, "G[3]\n").unwrap();
    let text = b"G[2]*(-2*m)\nG[1]*(d-2)\n\nG[3]*(-4*m)\nG[2]*(d-4)\n\nG[3]*(-8*m)\nG[2]*(2*d-8)\n";
    for route in ["auto", "exact", "residues"] {
        ratlift_with_input(&["solve", "--want", &format!("@{}", wanted.display()), "--route", route], text)
            .gives("{G[3] -> ((d^2 - 6*d + 8)/(8*m^2))*G[1]}\n");
    }
}

#[test]
fn matrices_of_any_shape_have_their_jobs() {
    ratlift(&["solve", "-e", "{{1, a, 1}, {a, a^2, a}}"]).fails(2, "singular matrix (rank 1 of 2");
    ratlift(&["solve", "-e", "{{1, a, 1}, {a, a^2, a}}", "--general"]).gives("{x[1] -> -a*x[2] + 1}\n");
    ratlift(&["solve", "-e", "{{1, 0, a}, {0, 2, b}, {1, 2, a + b}}"]).gives("{a,\n b/2}\n");
    ratlift(&["solve", "-e", "{{1, 1, 0}, {2, 2, 0}, {3, 3, 0}}"]).fails(2, "--general gives them all");
    ratlift(&["solve", "-e", "{{1, 0, a}, {0, 2, b}}", "--want", "2"]).gives("{b/2}\n");
    ratlift(&["solve", "-e", "{{1, 0, a}, {0, 2, b}}", "--want", "3"]).fails(2, "from 1 to 2");
    ratlift(&["rank", "-e", "{{1, a}, {a, a^2}, {2, 2*a}}"]).gives("1\n");
    ratlift(&["nullspace", "-e", "{{1, a}, {a, a^2}}"]).gives("{{-a, 1}}\n");
    ratlift(&["nullspace", "-e", "{{1, a}, {a, 1}}"]).gives("{}\n");
    ratlift(&["charpoly", "-e", "{{0, 1}, {-k, -c}}", "--in", "s"]).gives("s^2 + s*c + k\n");
    ratlift(&["det", "-e", "{{1/(a - a), 0}, {0, 0}}"]).fails(2, "division by zero");
    ratlift(&["charpoly", "-e", "{{z}}"]).fails(2, "--in names it");
}
