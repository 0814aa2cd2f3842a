use newton::{Model, NoDigits};

/// The values at `c = 0.7`, by mpmath.
const VALUES: &[(&str, &str)] = &[
    ("sqrt(c)", "0.836660026534075547978172025785187489392815369298672199811192"),
    ("cbrt(-c)", "-0.887904001742600708429268955252877140682336021438581058008086"),
    ("exp(9 * c)", "544.571910125929033059388667733165369897664368204764801810848601"),
    ("exp2(c)", "1.624504792712471045219418765550563302570409948864318885064987"),
    ("ln(c)", "-0.356674943938732378912638711241184477964016759046911787573938"),
    ("log2(c)", "-0.514573172829758240428350112257559367223804767058439828377465"),
    ("log10(c)", "-0.154901959985743169287783741407363806516427603676034593496365"),
    ("sin(1000 * c)", "0.543970523363375638098409690980695197846442390262105903663106"),
    ("cos(c)", "0.764842187284488426255859990191864909268210550373703356072932"),
    ("tan(2 * c)", "5.797883715482889643707720243603699045993697518939679725179347"),
    ("asin(c)", "0.775397496610753063740353352714987113555788738641161993597720"),
    ("acos(-c)", "2.346193823405649682971675044354738555654373438328714904085192"),
    ("atan(30 * c)", "1.523213223517913223429288975623265924632025705094220944877785"),
    ("atan2(-c, -2)", "-2.804917834203066057065944751937736425769200787608286163805179"),
    ("sinh(c)", "0.758583701839533503459874647592768154154937614217025524757139"),
    ("cosh(c)", "1.255169005630943018164674740990297115862604779928841786811850"),
    ("tanh(c)", "0.604367777117163496308687183103826475015566647416860888612420"),
    ("asinh(-c)", "-0.652666566082355786808686344109675897442397433298992841579824"),
    ("acosh(1 + c)", "1.123230982587295889531145796227985407213081184992683400039525"),
    ("atanh(c)", "0.867300527694053194427144690475300415470356227381497667781272"),
    ("erf(4 * c)", "0.999924986805334540975776754751900927070682546256791494939823"),
    ("erfc(c)", "0.322198806162581527024371190755848603283711825665129721009430"),
    ("normcdf(c)", "0.758036347776926985250649571827492485260834658243637139887262"),
    ("exp_m1(c)", "1.013752707470476521624549388583065270017542394145867311568989"),
    ("ln_1p(c)", "0.530628251062170396231543163188762327987101523956971811263910"),
    ("sinc(c)", "0.920310981768130076675163359141028832951162635105270921062804"),
    ("c^pi", "0.326107765377856787364230515836704862211756529334968911240004"),
    ("hypot(c, 2)", "2.118962010041709077171765895152004088331144442465392224829778"),
    (
        "c + floor(5 * c) + ceil(c) + round(c) + abs(-c) + max(c, 1)",
        "7.400000000000000000000000000000000000000000000000000000000000",
    ),
];

#[test]
fn each_function_has_sixty_true_places() {
    for &(function, value) in VALUES {
        let model = Model::parse(&format!("var y; var c in [0, 1]; 10 * c == 7; y == {function};")).unwrap();
        assert_eq!(model.solver().digits(&model.solve().solutions()[0], 60).unwrap()[0], value, "{function}");
        // The other way round, the root is found by the function's own series.
        let model = Model::parse(&format!("var c in [0.6999, 0.7001]; {function} == {value};")).unwrap();
        assert_eq!(
            model.solver().digits(&model.solve().solutions()[0], 50).unwrap(),
            [format!("0.7{:049}", 0)],
            "{function}"
        );
    }
}

#[test]
fn a_thousand_places_of_pi_end_as_they_are_known_to() {
    let model = Model::parse("var x in [3, 4]; sin(x) == 0;").unwrap();
    let digits = model.solver().digits(&model.solve().solutions()[0], 1000).unwrap();
    assert!(digits[0].starts_with("3.14159265358979323846") && digits[0].ends_with("66111959092164201989"));
}

#[test]
fn what_has_no_more_digits_says_why() {
    let cause = |model: &Model| model.solver().digits(&model.solve().solutions()[0], 40).unwrap_err();
    assert_eq!(cause(&Model::parse("var x in [0, 3]; x^4 - 4 * x^2 + 4 == 0;").unwrap()), NoDigits::Singular);
    assert_eq!(cause(&Model::parse("var x in [1, 3]; bessel_j(0, x) == 0;").unwrap()), NoDigits::Unsupported);
    let mut rough = Model::parse("param p: Interval; var x in [0, 3]; x^2 == p;").unwrap();
    rough.set("p", newton::Interval::new(0.1, 0.1_f64.next_up())).unwrap();
    assert_eq!(cause(&rough), NoDigits::Parameter);

    let model = Model::parse("var x in [3, 4]; sin(x) == 0;").unwrap();
    let stopped = model.solver().work_limit(1000).digits(&model.solve().solutions()[0], 500);
    assert_eq!(stopped, Err(NoDigits::Stopped(newton::Limit::Work)));
}
