//! Random texts that put each construct into each other, and points that hit their special values.

use fastrand::Rng;

/// What every text declares.
pub const DECLARATIONS: &str =
    "allow unused, duplicate, infeasible, underdetermined, overdetermined, singular;
    param p; var x in [-2, 2], y in [0, 3]; int n in [-1, 2]; complex z in [-2 - 2i, 2 + 2i];
    fn f(a, b) { let c = a - b; c * a }";

/// The values of `x`, `y`, `n` and both parts of `z`.
pub type Point = [f64; 5];

pub struct Draw {
    pub random: Rng,
    /// How many derivatives stand around the expression that is being drawn.
    derivatives: usize,
    /// Whether that must have a complex derivative by `z`.
    is_analytic: bool,
}

impl Draw {
    pub fn new(seed: usize) -> Self {
        Self { random: Rng::with_seed(seed as u64), derivatives: 0, is_analytic: false }
    }

    /// One of the forms, which `;` separates.
    fn pick(&mut self, forms: &'static str) -> &'static str {
        self.random.choice(forms.split(';').map(str::trim).collect::<Vec<_>>()).unwrap()
    }

    pub fn point(&mut self) -> Point {
        let values: [&[f64]; 5] = [
            &[-2.0, -1.0, -1.0, -0.5, 0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 1.375, 2.0],
            &[0.0, 0.0, 0.5, 1.0, 1.0, 2.0, 2.625],
            &[-1.0, 0.0, 1.0, 2.0],
            &[-2.0, -1.0, 0.0, 0.0, 0.75, 1.0],
            &[-1.0, 0.0, 0.0, 0.0, 0.5, 1.0],
        ];
        values.map(|values| *self.random.choice(values).unwrap())
    }

    pub fn parameter(&mut self) -> f64 {
        self.random.choice([0.0, 1.0, 1.0, 2.0, 1.5, -1.0]).unwrap()
    }

    /// A form in which each capital letter is replaced by an expression of its kind.
    pub fn fill(&mut self, form: &str, depth: usize) -> String {
        let mut text = String::new();
        for letter in form.chars() {
            let forms = match (letter, depth) {
                ('R', 0) if self.is_analytic => "x; y; p; 0; 1; 2; 0.5",
                ('R', 0) => "x; x; x; y; y; n; p; re(z); im(z); 0; 1; -1; 2; 0.5; 0.1; pi; x - 1; x + y",
                ('R', _) if self.is_analytic => "x; y * p; 1; -2",
                ('R', _) => self.real_forms(),
                ('C', 0) => "z; z; x + 0i; x + y * 1i; y - 1 + 0i; p + x * 1i; 1i; -1 + 0i",
                ('C', _) => self.complex_forms(),
                ('V', _) => "[R, R]; [x, y]; M * [x, R]; [R, 1] * M; sin([x, R]); [x, y, R][1..]; concat(R, [y]); 2 * V - R",
                ('M', _) => "[[x, R], [y, 1]]; [[R, 0], [ln(y), x]]; M^0; M^2; transpose(M); M * M; M + R",
                ('T', _) => "R < R; R <= 1; x >= 0; x < 1; R == R; n > 0; y != 1; 0 < R <= 1; T && T; T || T; !(T)",
                // An exponent.
                ('E', _) => "0; 2; 3; -1; 0.5; 1.5; 2.5; -0.5; p; p; y; y; y; x; n; n + 1; n * n; max(n, 1); x + 1;
                    if x < 1 { 4 } else { 2 }; if p < 1 { 2 } else { 3 }; if n < 1 { 1 } else { 2 }; if x < 0 { n } else { 2 }",
                // A base.
                ('B', _) => "x; x; y; 0; p; R; R",
                ('F', _) => "sqrt; cbrt; exp; exp2; ln; log2; log10; sin; cos; tan; asin; acos; atan; sinh; cosh; tanh; asinh;
                    acosh; atanh; abs; abs; sign; erf; erfc; normcdf; gamma; ln_gamma; sinc; exp_m1; ln_1p; floor; ceil; round",
                ('G', _) => "sqrt; sqrt; sqrt; ln; ln; exp; exp2; log2; log10; sin; cos; tan; sinh; cosh; tanh; asin; acos; atan;
                    asinh; acosh; atanh",
                ('D' | 'K' | 'A', _) => {
                    text += &self.derivative(letter, depth);
                    continue;
                }
                _ => {
                    text.push(letter);
                    continue;
                }
            };
            // The first forms of an array or a test hold no other of their kind.
            let mut form = self.pick(forms);
            while depth == 0 && matches!(letter, 'V' | 'M' | 'T') && form.contains(['V', 'M', 'T']) {
                form = self.pick(forms);
            }
            let inner =
                self.fill(form, if matches!(letter, 'B' | 'E') { depth } else { depth.saturating_sub(1) });
            text += &if matches!(letter, 'F' | 'G') { inner } else { format!("({inner})") };
        }
        text
    }

    fn real_forms(&mut self) -> &'static str {
        [
            "R + R; R - R; R * R; R / R; -R; f(R, R); R.recip(); sum(i in 0..3 if i != 1, R + i); prod(i in 1..=2, R)",
            "F(R); F(R); F(R); min(R, R); max(R, R); hypot(R, R); atan2(R, R); atan2(0, R); bessel_j(1, R); bessel_y(0, R);
             bessel_i(-2, R); bessel_k(1, R)",
            "B^E",
            "if T { R } else { R }; if T { R } else if T { R } else { R }; re(C); im(C); abs(C); arg(C); abs(C)^2",
            "norm(V); norm(V)^2; dot(V, V); cross(V, V); cross([x, y, 1], [R, 0, p])[1]; det(M); trace(M); sum(M); prod(V); V[1]",
            "D; D; re(K); im(K); R",
        ][self.random.usize(..6)]
    }

    fn complex_forms(&mut self) -> &'static str {
        match self.is_analytic {
            true => "G(C); G(C); C + C; C * C; C / C; C^2; C^-1; C^1.5; C^2.5; C^p; C^C; R * C",
            false => {
                "G(C); G(C); G(R + 0i); C + C; C * C; C / C; C^2; C^0; C^E; B^C; R * C; conj(C); if T { C } else { R }; K; A"
            }
        }
    }

    /// `D` is real, `K` is complex and by a real, and `A` is by `z`.
    fn derivative(&mut self, letter: char, depth: usize) -> String {
        if self.derivatives == 2 {
            return self.fill(if letter == 'D' { "R" } else { "C" }, 0);
        }
        let (by, was_analytic) = (self.pick("x; x; x; y; y; p; re(z); im(z)"), self.is_analytic);
        let form = match letter {
            'D' => self.pick(
                "diff(R, _); diff(R, _); diff(B^E, _); gradient(R, [x, y])[1]; jacobian(V, [_, y])[1][0]",
            ),
            'K' if self.derivatives == 0 => self.pick("diff(C, _); diff(G(C), _); diff(diff(C^y, y), _)"),
            'K' => self.pick("diff(C, _); diff(G(C), _)"),
            _ => "diff(C, z)",
        };
        let order = form.matches("diff").count().max(1);
        (self.derivatives, self.is_analytic) = (self.derivatives + order, letter == 'A');
        let text = self.fill(&form.replace('_', by), depth);
        (self.derivatives, self.is_analytic) = (self.derivatives - order, was_analytic);
        text
    }

    /// An expression of any kind.
    pub fn expression(&mut self) -> String {
        let (form, depth) = (self.pick("R; R; R; R; C; V; M; D; D; K; A; B^E"), self.random.usize(0..3));
        self.fill(form, depth + usize::from(form.len() == 1 && "RC".contains(form)))
    }

    /// A statement. `atom` gives each comparison in it.
    pub fn relation(&mut self, atom: &mut dyn FnMut(&mut Self) -> String) -> String {
        let form = self.pick(
            "_; _; _ || _; _ || _; _ || _ || _; (_ && _) || _; (_ && _) || (_ && _); !(_) || _;
            !(_ && _) || _; ((_ || _) && _) || _; !(_ || _) || _",
        );
        form.split('_').map(String::from).reduce(|text, rest| text + &atom(self) + &rest).unwrap() + ";"
    }

    pub fn comparison(&mut self) -> String {
        let form = self.pick("R == R; R == 0; R == 1; x == R; R <= R; R < 1; R >= 0; R > R; R != R; 0 <= R < 2; C == C; C != C;
            V == V; V <= 1; V != V; abs(R) <= 99; abs(D) <= 99");
        let depth = self.random.usize(0..3);
        self.fill(form, depth)
    }
}
