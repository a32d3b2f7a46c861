//! What the names in a header say about their columns.

/// Pairs of words that name x and y, the surest first.
const AXIS_NAMES: [(&[&str], &[&str]); 4] = [
    (&["x"], &["y"]),
    (&["lon", "lng", "long", "longitude", "easting"], &["lat", "latitude", "northing"]),
    (&["col", "cols", "column", "c"], &["row", "rows", "r"]),
    (&["axis-1"], &["axis-0"]),
];

/// Words in the names of columns that identify a ring.
const RING_NAMES: [&str; 21] = [
    "boundary", "cell", "contour", "fid", "group", "hole", "id", "index", "label", "loop", "name",
    "object", "outline", "part", "path", "polygon", "region", "ring", "roi", "shape", "subgroup",
];

/// The lower-case words of a name such as "X (px)", "pos_x" or "ringId".
fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut after_lowercase = false;
    for letter in name.chars() {
        if !letter.is_alphabetic() || (after_lowercase && letter.is_uppercase()) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphabetic()) {
            word.extend(letter.to_lowercase());
        }
        after_lowercase = letter.is_lowercase();
    }
    words
}

/// The columns that the names mark as x and y, if there is exactly one of each.
pub fn find_axes(names: &[String]) -> Option<(usize, usize)> {
    let only = |matches: &dyn Fn(&str) -> bool| {
        let mut found = (0..names.len()).filter(|&at| matches(&names[at]));
        found.next().filter(|_| found.next().is_none())
    };
    let pair = |x: Option<usize>, y: Option<usize>| x.zip(y).filter(|(x, y)| x != y);
    let whole = |wanted: &[&str]| only(&|name| wanted.contains(&name.to_lowercase().as_str()));
    let word = |wanted: &[&str]| {
        only(&|name| words(name).iter().any(|word| wanted.contains(&word.as_str())))
    };
    // Names such as "xcoord" and "ycoord", or "PX" and "PY", differ in just that letter.
    let twins = || {
        let lowercase: Vec<String> =
            names.iter().take(100).map(|name| name.to_lowercase()).collect();
        let twin =
            |name: &str| lowercase.iter().position(|other| *other == name.replacen('x', "y", 1));
        let x = only(&|name| name.contains(['x', 'X']) && twin(&name.to_lowercase()).is_some())?;
        pair(Some(x), twin(&names[x].to_lowercase()))
    };
    AXIS_NAMES
        .iter()
        .find_map(|(x, y)| pair(whole(x), whole(y)).or_else(|| pair(word(x), word(y))))
        .or_else(twins)
}

pub fn names_a_ring(name: &str) -> bool {
    words(name).iter().any(|word| RING_NAMES.contains(&word.as_str()))
}
