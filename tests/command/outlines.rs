//! Outline tables and GeoJSON give the same result however they were saved.

use zernex::Ring;

use crate::support::*;

const ORDER: usize = 7;
const OUTER: [[f64; 2]; 6] =
    [[10.5, -2.0], [40.0, 3.25], [44.0, 30.0], [25.0, 41.5], [8.0, 33.0], [2.0, 12.0]];
const HOLE: [[f64; 2]; 4] = [[15.0, 10.0], [30.5, 11.0], [29.0, 25.0], [16.0, 27.0]];
const ISLAND: [[f64; 2]; 3] = [[20.0, 15.0], [25.0, 16.0], [21.0, 20.0]];

/// Fills in `{i}`, `{x}` and `{y}` for each point.
fn rows(points: &[[f64; 2]], form: &str) -> String {
    let row = |(i, [x, y]): (usize, &[f64; 2])| {
        form.replace("{i}", &i.to_string())
            .replace("{x}", &x.to_string())
            .replace("{y}", &y.to_string())
    };
    (1..).zip(points).map(row).collect()
}

fn closed(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    [points, &points[..1]].concat()
}

#[track_caller]
fn check(
    folder: &Folder,
    file: impl AsRef<[u8]>,
    options: &str,
    rings: &[(&[[f64; 2]], Ring)],
) -> Printed {
    let case = String::from_utf8_lossy(file.as_ref()).into_owned();
    println!("{case:?}");
    folder.write("outline", file);
    let printed = folder.run(&format!("moments outline -n {ORDER} {options}"));
    let expected = shape_moments(rings, ORDER);
    assert_close(&printed.parts(), &parts(&expected), &case);
    let disk = expected.disk();
    assert_close(&printed.disks()[..3], &[disk.center_x, disk.center_y, disk.radius], &case);
    printed
}

#[test]
fn one_ring_in_any_dress() {
    let folder = Folder::new();
    let table = |above: &str, form: &str| format!("{above}{}", rows(&OUTER, form));
    let with_commas = |form: &str| rows(&OUTER, form).replace('.', ",");
    for file in [
        table("", "{x},{y}\n"),
        table("x,y\r\n", "{x},{y}\r\n"),
        table("x,y\r", "{x},{y}\r"),
        table("\u{FEFF}X;Y\n", "{x};{y}\n"),
        table("", "{x}\t{y}\n"),
        table("", "   {x}e+00   {y}e+00 \n"),
        table("", "{x}, {y},\n") + ",,\n\n",
        table("", "{x},{y}\n\n"),
        table("\"x\",\"y\"\n", "\"{x}\",\"{y}\"\n"),
        table("Outline of cell 3, frame 12\n\nx,y\n", "{x},{y}\n"),
        table("2024,12\nx,y\n", "{x},{y}\n"),
        table("Outline in x and y\n", "{x} {y}\n"),
        table("n, x, y\n", "{i}, {x}, {y}\n"),
        table("BMP tracing\n", "{x} {y}\n"),
        table("P1 outline\n", "{x} {y}\n"),
        table("[Outline]\n", "{x} {y}\n"),
        table("6\n", "{x} {y}\n"),
        table("sep=;\nx;y\npx;px\n", "{x};{y}\n"),
        table("# made by savetxt\n# y x\n", "{y} {x}\n") + "# end\n",
        table("Y (px) X (px)\n", "{y} {x}\n"),
        table(" \tX\tY\n", "{i}\t{x}\t{y}\n"),
        table(" ,Area,Mean,X,Y,Slice\n", "{i},0,{i}7,{x},{y},1\n"),
        table("x y\n", "{i} {x} {y}\n"),
        table("", "{i},{x},{y}\n"),
        table("", "{x},{y},0\n"),
        table(",0,1\n", "{i},{x},{y}\n"),
        table("Var1,Var2\n", "{x},{y}\n"),
        table("row,col\n", "{y},{x}\n"),
        table("ycoord,xcoord\n", "{y},{x}\n"),
        table("id,PosY,PosX,note\n", "{i},{y},{x},\"a, \"\"b\"\"\nc {i}\"\n"),
        table("index,shape-type,vertex-index,axis-0,axis-1\n", "0,polygon,{i},{y},{x}\n"),
        table("", "{x},{y}\n").replace('-', "\u{2212}"),
        table("", "{x},") + "\n" + &rows(&OUTER, "{y},"),
        with_commas("{x};{y}\n"),
        with_commas("{x}\t{y}\n"),
        with_commas("{x} {y}\n"),
        with_commas("\"{x}\",\"{y}\"\n"),
    ] {
        check(&folder, file, "", &[(&OUTER, Ring::Outer)]).quietly();
    }
}

#[test]
fn any_encoding() {
    let folder = Folder::new();
    let text = format!("x (µm)\ty (µm)\r\n{}", rows(&OUTER, "{x}\t{y}\r\n"));
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let latin1 = text.chars().map(|letter| letter as u8).collect();
    let (little, big) = (u16::to_le_bytes, u16::to_be_bytes);
    for file in [
        utf16("\u{FEFF}", little),
        utf16("\u{FEFF}", big),
        utf16("", little),
        utf16("", big),
        latin1,
    ] {
        check(&folder, file, "", &[(&OUTER, Ring::Outer)]).quietly();
    }
}

#[test]
fn several_rings_nest() {
    let folder = Folder::new();
    let reversed: Vec<_> = HOLE.iter().rev().copied().collect();
    let plain = |points: &[[f64; 2]]| rows(points, "{x},{y}\n");
    let both = |outer: &str, hole: &str| rows(&OUTER, outer) + &rows(&HOLE, hole);
    let annulus: [(&[_], _); 2] = [(&OUTER, Ring::Outer), (&HOLE, Ring::Hole)];
    for file in [
        plain(&OUTER) + "NaN,NaN\n" + &plain(&HOLE),
        plain(&reversed) + "nan,nan\n" + &plain(&OUTER) + "nan,nan\n",
        plain(&closed(&OUTER)) + "\n" + &plain(&HOLE),
        plain(&closed(&OUTER)) + &plain(&closed(&HOLE)),
        format!("x,y\n{}\u{FEFF}x,y\n{}", plain(&OUTER), plain(&HOLE)),
        "ring,x,y\n".to_owned() + &both("a,{x},{y}\n", "b,{x},{y}\n"),
        both("1,{x},{y}\n", "2,{x},{y}\n"),
        both("{i},{x},{y},1\n", "{i},{x},{y},2\n"),
    ] {
        check(&folder, file, "", &annulus).quietly();
    }
    check(&folder, plain(&OUTER) + "\n" + &plain(&HOLE), "--empty-lines end-ring", &annulus);
    let sliced = "u,v,slice\n".to_owned() + &both("{x},{y},1\n", "{x},{y},2\n");
    check(&folder, sliced, "--columns u,2,slice", &annulus);

    let file = [plain(&ISLAND), plain(&OUTER), plain(&HOLE)].join("NaN,NaN\n");
    check(&folder, file, "", &[annulus[0], annulus[1], (&ISLAND, Ring::Outer)])
        .saying("2 outlines");
    assert_eq!(folder.run("moments outline -n 2 --split").column("label"), ["0", "1"]);
}

#[test]
fn an_empty_line_inside_a_ring_means_nothing() {
    let folder = Folder::new();
    let gapped = |points: &[[f64; 2]], at| {
        rows(&points[..at], "{x},{y}\n") + "\n" + &rows(&points[at..], "{x},{y}\n")
    };
    let ring: [(&[_], _); 1] = [(&OUTER, Ring::Outer)];
    check(&folder, gapped(&OUTER, 2), "", &ring);
    check(&folder, gapped(&closed(&OUTER), 3), "", &ring);
    check(&folder, gapped(&OUTER, 3), "--empty-lines ignore", &ring);
}

#[test]
fn thousands_separators_are_read_when_named() {
    let folder = Folder::new();
    let ring: [(&[_], _); 1] = [(&[[0.0, 0.0], [1234.5, 7.0], [20.0, 2000.0]], Ring::Outer)];
    check(&folder, "0\t0\n1,234.5\t7\n20\t2,000\n", "--decimal-mark point", &ring);
    check(&folder, "0;0\n1.234,5;7\n20;2.000\n", "--decimal-mark comma", &ring);
}

#[test]
fn doubt_and_damage_are_named_with_their_line() {
    let folder = Folder::new();
    for (file, cause) in [
        ("", "the file is empty"),
        ("x,y\n", "no numbers"),
        ("PK\u{3}\u{4}", "save the table as CSV"),
        ("GIF89a\0\0", "not text"),
        ("0,0\n4,0\n", "line 1: a ring needs 3 points"),
        ("x,y\n0,0\n4,\n4,4\n0,4\n", "line 3: y is missing"),
        ("x,y\n0,0\n4,NaN\n4,4\n0,4\n", "line 3: y is \"NaN\""),
        ("x,y\n0,0\n\n\n4,1e999\n4,4\n0,4\n", "line 5: y is \"1e999\""),
        ("x,y\nn/a,0\n4,0\n4,4\n0,4\n", "line 2: x is \"n/a\""),
        ("x,y\n#N/A,0\n4,0\n4,4\n0,4\n", "line 2: x is \"#N/A\""),
        ("1O,0\n4,0\n4,4\n0,4\n", "line 1: x is \"1O\""),
        ("0,0\n4,0\n4,5,4\n0,4\n", "line 3: 3 values where 2"),
        ("x,y\n0,5,0,5\n4,5,0,5\n4,5,4,5\n", "line 2: 4 values where 2"),
        ("0,5,0,1\n4,6,0,2\n4,7,4,3\n1,1,2,2\n", "line 1: cannot tell which"),
        ("y against x\n0 0\n4 0\n4 4\n", "line 1: the header has 3 columns"),
        ("n,x\n1,5\n2,7\n3,1\n", "line 1: there is a column x but no column y"),
        ("0\t0\n1,234\t0\n0\t900\n", "line 2: \"1,234\" may have a decimal mark or"),
        ("0;0\n1,5;0\n0;2.5\n", "line 3: \"2.5\": the coordinates have both"),
        (",x,y\n1,0,0\n2,4,0\n3,4,4\nTotal,8,4\n", "line 5: \"Total\" looks like a summary"),
        ("0,0\n9,0\n9,9\n\n5,1\n8,1\n8,4\n", "line 4: the empty line may or may not"),
        ("0,0\n9,0\n9,9\n0,0\n5,1\n8,1\n8,4\n", "line 5: a closed ring ends above"),
        (
            "x,y,t\n0,0,1\n9,0,1\n9,9,1\n5,1,2\n8,1,2\n8,4,2\n",
            "line 1: the column \"t\" may or may not",
        ),
        ("0,0\n9,0\n9,9\nNaN,NaN\n0,0\n9,0\n9,9\n", "line 5: the ring repeats the one at line 1"),
    ] {
        folder.write("bad.csv", file);
        folder.refuses("moments bad.csv -n 2", cause);
    }
}

fn ring_json(points: &[[f64; 2]]) -> String {
    format!("{:?}", closed(points))
}

fn feature(members: &str, kind: &str, coordinates: &str) -> String {
    format!(
        r#"{{"type": "Feature", {members} "geometry": {{"type": "{kind}", "coordinates": {coordinates}}}}}"#
    )
}

#[test]
fn geojson_in_any_wrapping() {
    let folder = Folder::new();
    let polygon = format!("[{}, {}]", ring_json(&OUTER), ring_json(&HOLE));
    let geometry = format!(r#"{{"type": "Polygon", "coordinates": {polygon}}}"#);
    let cell = feature(r#""properties": {"objectType": "annotation"},"#, "Polygon", &polygon);
    let annulus: [(&[_], _); 2] = [(&OUTER, Ring::Outer), (&HOLE, Ring::Hole)];
    for file in [
        format!(r#"{{"type": "GeometryCollection", "geometries": [{geometry}]}}"#),
        format!(r#"{{"type": "FeatureCollection", "features": [{cell}]}}"#),
        format!("\u{FEFF}[\r\n{cell}\r\n]"),
        format!("\u{1E}{cell}\n"),
        feature("", "MultiPolygon", &format!("[{}]", polygon.replace("0]", "0, 7.5]"))),
        geometry,
    ] {
        check(&folder, file, "", &annulus).quietly();
    }
    let with_point = format!("{cell}\n{}", feature("", "Point", "[1, 2]"));
    check(&folder, with_point, "", &annulus).saying("left out 1");
}

#[test]
fn geojson_features_are_measured_one_by_one() {
    let folder = Folder::new();
    let named = |members, points| feature(members, "Polygon", &format!("[{}]", ring_json(points)));
    let features = [
        named(r#""id": "=1+2","#, &OUTER),
        named(r#""properties": {"name": "a, \"b\""},"#, &HOLE),
        named("", &ISLAND),
    ];
    folder.write("cells.geojson", format!("[{}]", features.join(",")));
    let printed = folder.run("moments cells.geojson -n 5 --split").quietly();
    assert_eq!(printed.column("label"), ["'=1+2", "a, \"b\"", "2"]);
    let singly = [&OUTER[..], &HOLE, &ISLAND]
        .map(|points| parts(&shape_moments(&[(points, Ring::Outer)], 5)));
    assert_close(&printed.parts(), &singly.concat(), "--split");
}

#[test]
fn bad_geojson_is_refused() {
    let folder = Folder::new();
    for (file, cause) in [
        ("{\"type\":\n\"Polygon\",}".into(), "line 2"),
        ("[".repeat(100_000), "invalid JSON"),
        (feature("", "LineString", "[[0, 0], [1, 1]]"), "no Polygon"),
        (feature("", "Circle", "[]"), "\"Circle\" is not"),
        (
            feature("", "Polygon", "[[[0, 0], [1, null], [1, 1]]]"),
            "feature 0: ring 0: \"[1,null]\" is not",
        ),
        (feature("", "Polygon", "[[[0, 0], [1, 1]]]"), "fewer than 3"),
        (feature("", "Polygon", "null"), "\"coordinates\" is missing"),
    ] {
        folder.write("bad.geojson", file);
        folder.refuses("moments bad.geojson -n 2", cause);
    }
}
