//! Input as people bring it, and the limits.

use crate::support::*;

const SCRIPT: &str = "# café\nM = [1 2\n     3 4]\nθ = 30°; rotate θ\ntitle \"déjà vu\"\ncheck det(M) == -2\n";

#[test]
fn any_way_of_saving_a_script_gives_the_same_result() {
    let script = SCRIPT.replace('θ', "a");
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{}", script.replace('\n', "\r\n"));
    let saved: [Vec<u8>; 12] = [
        script.replace(' ', "\u{a0}").into(),
        script.replace('2', "\x1b[1;33m2\x1b[0m").into(),
        marked.clone().into(),
        script.replace('\n', "\r").into(),
        script.trim_end().into(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(&script, u16::to_le_bytes),
        script.chars().map(|latin| latin as u8).collect(),
        script.replace(" = ", "\t=\u{a0}").into(),
        script.replace("\"d", "“d").replace("u\"", "u”").replace('-', "−").into(),
        script.replace('\n', "  \n").replace(";", " ; ").into(),
    ];
    let clean = run(&[], script);
    assert_eq!((clean.status, clean.stderr.as_str()), (0, ""));
    saved
        .into_iter()
        .enumerate()
        .for_each(|(way, bytes)| assert_eq!(run(&[], bytes).stdout, clean.stdout, "way {way}"));
    assert_eq!(run(&["--brief"], wide(SCRIPT, u16::to_le_bytes)).stdout, run(&["--brief"], SCRIPT).stdout);
}

#[test]
fn matrices_are_read_as_other_tools_print_them() {
    for typed in [
        "[[ 0.5 -1. ]\n [ 2.   4. ]]",
        "np.array([[5.e-01, -1.],\n [2., 4.]], dtype=np.float32)",
        "Matrix([[1/2, -1], [2, 2**2]])",
        "{{1/2, -1},\n {Sqrt[4], 4}}",
        "[.5, –1;\n 2, 4;]",
        "$\\begin{pmatrix}\n \\sin 30^\\circ & -1 \\\\\n \\sqrt{4} & 2 \\cdot 2\n\\end{pmatrix}$",
        "\\left[\\begin{array}{cc} \\frac12 & \\cos\\pi \\\\ 2 & 2^{2} \\\\ \\end{array}\\right]",
        "mat2x2((0.500000, 2.000000), (-1.000000, 4.000000))",
        "⎡ 1/2  -1 ⎤\n⎣   2   4 ⎦",
        "[1÷2 2; −1 2²]ᵀ",
        "[2 1/2; -1 1/4]⁻¹ * 2",
    ] {
        assert_eq!(exact(typed), "[[1/2,-1],[2,4]]", "{typed}");
    }
    assert_eq!(exact("cross <1,0,0> ⟨0, 1, 0⟩"), "[0,0,1]");
    assert_eq!(exact("sin(30 degrees) + cos(60º) + sin⁻¹(1)/90°"), "2");
}

#[test]
fn a_decimal_comma_is_named() {
    for typed in [
        "x = 0,5",
        "rotz 22,5",
        "translate 0,5 1",
        "[0,5 1; 2 3]",
        "(0,5; 1,5)",
        "sqrt(0,25)",
        "persp l=-0,5 r=1 n=1 f=4",
        "check 1/2 == 0,5",
    ] {
        assert_refused(typed, "decimal comma");
    }
    assert_holds("translate 1,2,3 == translate(1, 2, 3)");
}

#[test]
fn each_limit_is_refused_by_name() {
    let nested = |depth: usize| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    let cases = [
        (nested(101), "limit of 100"),
        (format!("{}1", "-".repeat(5000)), "limit of 100"),
        (["2"; 5000].join("^"), "limit of 100"),
        (format!("I{}", "'".repeat(5000)), "limit of 100"),
        (format!("1{}", "+1".repeat(600_000)), "1 MiB"),
        (format!("[{}]", ["1 2"; 17].join(";")), "16×16"),
        (format!("[{}]", "1,".repeat(100_001)), "100,000"),
        ("fan 10^9".into(), "100,000"),
        ("9^9^9".into(), "too large"),
        ("1e99999".into(), "too large"),
        ("S(2,2)^(10^12)".into(), "too large"),
        ("sin(1e30rad)".into(), "too large"),
        (format!("a = [(1,2)];{}", "a = [a,a];".repeat(60)), "limit"),
        (format!("a = [(1,2)];{}", "a = [a];".repeat(200)), "limit of 100"),
    ];
    for (typed, words) in cases {
        let refused = run(&["--brief"], typed.clone());
        assert!(
            refused.status == 2 && refused.stderr.contains(words) && refused.stderr.len() < 1000,
            "{}…: {}",
            &typed[..5],
            refused.stderr
        );
    }
    assert_eq!(run(&[], nested(100)).stdout, "1\n");
}

#[test]
fn what_is_merely_long_is_not_refused() {
    assert_eq!(run(&[], format!("1{}", "+1".repeat(200_000))).stdout, "200001\n");
    assert_eq!(run(&[], format!("x = 0;{}x", "x = x + 1;\n".repeat(20_000))).stdout, "20000\n");
    // Noise must not grow until it swallows the entries.
    assert_numbers(&format!("set steps off; ({})[1,1]", ["Rz(7)"; 2000].join("*")), &[14_000f64.to_radians().cos()]);
}

#[test]
fn a_failure_deep_in_brackets_does_not_backtrack() {
    for (opening, closing) in [
        ("f(", ")"),
        ("[", "]"),
        ("a[", "]"),
        ("(a <", ")"),
        ("sin²(", ")"),
        ("\\frac{", "}"),
        ("(x=", ")"),
        ("(1, ", ")"),
        ("apply (", ")"),
        ("(-", ")"),
        ("(a, x=", ")"),
        ("(1 <1,", ">)"),
        ("{", "}"),
    ] {
        assert_eq!(run(&[], format!("1 + {}1 + * 2{}", opening.repeat(90), closing.repeat(90))).status, 2, "{opening}");
    }
}

#[test]
fn an_open_bracket_fails_only_its_own_line() {
    let outcome = run(&["--keep-going"], "x = (1 + 2\n40 + 2\n");
    assert!(outcome.stderr.contains("never closed"));
    assert_eq!(outcome.stdout, "42\n");
}

#[test]
fn checking_nested_pairs_does_not_try_every_order() {
    let nested = format!("x = [(1,2),(3,4)]; y = [(5,6),(7,9)]; {} check x == y", "x = [x,x]; y = [y,y];".repeat(12));
    assert_eq!(last(&nested)["verdict"], "wrong");
}

#[cfg(unix)]
#[test]
fn the_deepest_input_runs_when_the_main_thread_has_one_megabyte() {
    let nested = |inside: &str| format!("{}{inside}{}", "inverse(".repeat(98), ")".repeat(98));
    let chain: String = (0..40).map(|_| format!("M = {};\n", nested("M"))).collect();
    let recursion = "int f(int n) { return n ? 1 + f(n - 1) : 0; }\ncheck f(30) == 30";
    let script = format!("M = translate(1,2);\n{chain}{recursion}\ncheck M == translate(2,1)\nsteps");
    let mut small = std::process::Command::new("sh");
    small.args(["-c", "ulimit -s 1024 && exec \"$0\" -e \"$1\"", env!("CARGO_BIN_EXE_gfxcalc"), &script]);
    let output = small.output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 of 2 correct"), "{output:?}");
}
