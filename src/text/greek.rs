//! The Greek letters, as each tool spells them.

/// A letter, its name in Mathematica's `\[...]`, and its LaTeX command.
#[rustfmt::skip]
pub(super) const GREEK: [(char, &str, &str); 40] = [
    ('α', "Alpha", "alpha"), ('β', "Beta", "beta"), ('γ', "Gamma", "gamma"),
    ('δ', "Delta", "delta"), ('ε', "CurlyEpsilon", "varepsilon"), ('ζ', "Zeta", "zeta"),
    ('η', "Eta", "eta"), ('θ', "Theta", "theta"), ('ι', "Iota", "iota"),
    ('κ', "Kappa", "kappa"), ('λ', "Lambda", "lambda"), ('μ', "Mu", "mu"),
    ('ν', "Nu", "nu"), ('ξ', "Xi", "xi"), ('π', "Pi", "pi"),
    ('ρ', "Rho", "rho"), ('σ', "Sigma", "sigma"), ('τ', "Tau", "tau"),
    ('υ', "Upsilon", "upsilon"), ('φ', "CurlyPhi", "varphi"), ('χ', "Chi", "chi"),
    ('ψ', "Psi", "psi"), ('ω', "Omega", "omega"), ('ϵ', "Epsilon", "epsilon"),
    ('ϑ', "CurlyTheta", "vartheta"), ('ϕ', "Phi", "phi"), ('ϖ', "CurlyPi", "varpi"),
    ('ϱ', "CurlyRho", "varrho"), ('ς', "FinalSigma", "varsigma"), ('Γ', "CapitalGamma", "Gamma"),
    ('Δ', "CapitalDelta", "Delta"), ('Θ', "CapitalTheta", "Theta"), ('Λ', "CapitalLambda", "Lambda"),
    ('Ξ', "CapitalXi", "Xi"), ('Π', "CapitalPi", "Pi"), ('Σ', "CapitalSigma", "Sigma"),
    ('Υ', "CapitalUpsilon", "Upsilon"), ('Φ', "CapitalPhi", "Phi"), ('Ψ', "CapitalPsi", "Psi"),
    ('Ω', "CapitalOmega", "Omega"),
];
