//! The moments file gives back the same bits, refuses damage, and opens for ever.

use crate::support::*;

/// `data/version-1*.csv` stand for the files in users' archives. Never write them again.
#[test]
fn version_1_opens_whole() {
    let folder = Folder::new();
    let stored = Printed { text: folder.text("version-1.csv"), messages: String::new() };
    let read = folder.run("moments version-1.csv -n 4").saying("outside the disk");
    assert_eq!(stored.parts().len(), 3 * 9 * 2);
    for name in
        stored.header().into_iter().filter(|name| !["format_version", "checksum"].contains(name))
    {
        assert_eq!(read.numbers(&[name]), stored.numbers(&[name]), "{name}");
    }
    assert_eq!(read.disks()[..3], [9.25, 8.5, 10.0]);
    assert_eq!(read.numbers(&["frame"])[..4], [0.0, 0.0, 19.0, 18.0]);

    let fresh = folder.run("moments rgb8.png -n 4 --disk 9.25,8.5,10");
    assert_close(&stored.parts(), &fresh.parts(), "the conventions have changed");
    assert_close(
        &folder.run("moments version-1-quaternions.csv -n 4").parts(),
        &fresh.parts(),
        "quaternions",
    );
}

#[test]
fn the_bits_are_the_librarys_and_come_back() {
    let folder = Folder::new();
    let printed = folder.run("moments rgb8.png -n 30").quietly();
    let samples: Vec<u8> = pattern(256, 3).iter().map(|&value| value as u8).collect();
    let raster = zernex::Raster::new(&samples, WIDTH, HEIGHT, 3).unwrap();
    let expected = zernex::Plan::new(30).unwrap().raster_moments(&raster).unwrap();
    assert_eq!(printed.parts(), parts(&expected));

    folder.run("moments rgb8.png -n 30 -o m.csv");
    assert_eq!(folder.text("m.csv"), printed.text);
    assert_eq!(folder.run("moments m.csv -n 30").text, printed.text);
    assert_close(
        &folder.run("moments m.csv -n 6").parts(),
        &parts(&raster_moments(&pattern(256, 3), 6)),
        "order 6",
    );
    folder.refuses("moments m.csv -n 31", "stop at order 30");
    folder.refuses("moments m.csv -n 3 --disk inscribed", "cannot change a moments file");
}

#[test]
fn quaternions_have_both_signs_of_m() {
    let folder = Folder::new();
    let printed = folder.run("moments rgb8.png -n 2 --quaternions");
    assert_eq!(printed.column("m"), ["0", "-1", "1", "-2", "0", "2"]);
    let expected = raster_moments(&pattern(256, 3), 2).quaternions().unwrap();
    assert_close(
        &printed.numbers(&["real", "i", "j", "k"]),
        expected.as_flattened(),
        "quaternions",
    );
    folder.refuses("moments grey8.png -n 2 --quaternions", "channel");
}

#[test]
fn saving_it_again_does_no_harm() {
    let folder = Folder::new();
    let text = folder.run("moments grey8.png -n 3").text;
    let each_line = |change: fn(&str) -> String| {
        text.lines().map(|line| change(line) + "\n").collect::<String>()
    };
    for file in [
        text.replace('\n', "\r\n"),
        format!("\u{FEFF}{text}\n,,,\n"),
        text.trim_end().to_owned(),
        text.replace(',', ";").replace('.', ","),
        text.replace(',', "\t"),
        text.replace(",0,", ",-0.0e0,"),
        each_line(|line| format!("\"{}\"", line.replace(',', "\",\""))),
        each_line(|line| format!("extra,{line}")),
        each_line(|line| line.rsplit(',').collect::<Vec<_>>().join(", ")),
    ] {
        folder.write("again.csv", &file);
        let read = folder.run("moments again.csv -n 3");
        assert_eq!(
            read.column("checksum").last().map(String::as_str),
            text.trim_end().rsplit(',').next(),
            "{file}"
        );
    }
}

#[test]
fn every_cut_and_every_changed_digit_is_refused() {
    let folder = Folder::new();
    let text = folder.run("moments grey8.png -n 1").text;
    for length in 0..text.trim_end().len() {
        folder.write("cut.csv", &text[..length]);
        folder.refuses("rotate cut.csv --degrees 0", "cut.csv: ");
    }
    let numbers = |text: &str| {
        text.split([',', '\n']).map(|cell| cell.parse::<f64>().ok()).collect::<Vec<_>>()
    };
    for (at, digit) in text.bytes().enumerate().filter(|(_, byte)| byte.is_ascii_digit()) {
        let mut changed = text.clone();
        changed.replace_range(at..=at, &((digit - b'0' + 1) % 10).to_string());
        // A 17th digit can change without changing the number.
        if numbers(&changed) != numbers(&text) {
            folder.write("changed.csv", changed);
            folder.refuses("moments changed.csv -n 1", "changed.csv: the moments file");
        }
    }
}

#[test]
fn lost_moved_and_foreign_rows_are_refused() {
    let folder = Folder::new();
    let (text, other) = (
        folder.run("moments grey8.png -n 2").text,
        folder.run("moments palette8.png --raw -n 2").text,
    );
    let (lines, other): (Vec<_>, Vec<_>) = (text.lines().collect(), other.lines().collect());
    for (rows, cause) in [
        (vec![lines[1], lines[2], lines[3]], "cut off before n = 2, m = 2"),
        (vec![lines[1], lines[3], lines[4]], "line 3: expected n = 1, m = 1"),
        (vec![lines[1], lines[2], other[3], other[4]], "line 4: the checksum"),
        ([&lines[1..], &lines[4..]].concat(), "line 6: there are rows after"),
    ] {
        folder.write("bad.csv", format!("{}\n{}", lines[0], rows.join("\n")));
        folder.refuses("reconstruct bad.csv -o out.png", cause);
    }
    folder.write("future.csv", text.replace(",255,1,", ",255,2,"));
    folder.refuses("reconstruct future.csv -o out.png", "format version 2");
    folder.refuses("reconstruct grey8.png -o out.png", "not a moments file");
}

#[test]
fn edited_values_are_read_on_request() {
    let folder = Folder::new();
    let printed = folder.run("moments grey8.png -n 2");
    folder.write("edited.csv", printed.text.replace(&printed.column("re")[0], "5"));
    folder.refuses("moments edited.csv -n 2", "--ignore-checksums");
    assert_eq!(folder.run("moments edited.csv -n 2 --ignore-checksums").parts()[0], 5.0);
}
