//! The log-log plot of time against the number of points.

/// A label, and seconds by number of points.
pub type Curve = (String, Vec<(f64, f64)>);

pub fn log_log(curves: &[Curve]) -> String {
    let place = |count: f64, seconds: f64| {
        (70.0 + 130.0 * (count.log10() - 2.0), 330.0 - 60.0 * (seconds.log10() + 3.0))
    };
    let mut svg = String::from(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 640 385\" width=\"640\" height=\"385\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"640\" height=\"385\" fill=\"white\"/>\n<text x=\"330\" y=\"372\" text-anchor=\"middle\">points</text>\n",
    );
    for (power, label) in (2..).zip(["100", "1,000", "10,000", "100,000", "1,000,000"]) {
        let (x, _) = place(10f64.powi(power), 1.0);
        svg += &format!(
            "<path d=\"M{x} 30V330\" stroke=\"#ddd\"/><text x=\"{x}\" y=\"348\" text-anchor=\"middle\">{label}</text>\n"
        );
    }
    for (power, label) in (-3..).zip(["1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s"]) {
        let (_, y) = place(1.0, 10f64.powi(power));
        svg += &format!(
            "<path d=\"M70 {y:.0}H590\" stroke=\"#ddd\"/><text x=\"62\" y=\"{:.0}\" text-anchor=\"end\">{label}</text>\n",
            y + 4.0
        );
    }
    for (((label, runs), color), y) in
        curves.iter().zip(["#d55e00", "#0072b2", "#009e73"]).zip([48, 65, 82])
    {
        let places: Vec<_> = runs.iter().map(|&(count, seconds)| place(count, seconds)).collect();
        let line: Vec<_> = places.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        svg += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{color}\" stroke-width=\"2\"/>\n",
            line.join(" ")
        );
        svg.extend(places.iter().map(|(x, y)| {
            format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3\" fill=\"{color}\"/>\n")
        }));
        svg += &format!("<text x=\"78\" y=\"{y}\" fill=\"{color}\">{label}</text>\n");
    }
    svg + "</svg>\n"
}
