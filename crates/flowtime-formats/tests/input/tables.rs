//! Tables as they are really saved.

use flowtime::{Capacity, Number};
use flowtime_formats::{DecimalMark, ReadErrorKind, read};

use crate::scratch::*;

const HEADER: &str = "from,to,capacity,transit,cost\n";

fn each_line(text: &str, change: impl Fn(usize, &str) -> String) -> String {
    text.lines().enumerate().map(|(index, line)| change(index, line) + "\n").collect()
}

fn each_cell(text: &str, change: impl Fn(&str) -> String) -> String {
    each_line(text, |_, line| line.split(',').map(&change).collect::<Vec<_>>().join(","))
}

fn header(text: &str, change: impl Fn(&str) -> String) -> String {
    each_line(text, |index, line| if index == 0 { change(line) } else { line.to_owned() })
}

fn continental(text: &str) -> String {
    text.replace(',', ";").replace('.', ",")
}

type Variant<Saved> = (&'static str, fn(&str) -> Saved);

#[track_caller]
fn assert_same<Saved: AsRef<[u8]>>(variants: &[Variant<Saved>]) {
    for (name, save) in variants {
        assert_harbour(read_tables(save(ARCS), save(NODES), &plain()), name);
    }
}

#[test]
fn names_are_text_numbers_are_exact_and_arcs_keep_their_order() {
    let rows = "7.0,007,1/3,0.10000000000000001,-1e20\n007,7,1.234,0,0\n007,7,0,2,5\n7,7,1,1,1\n";
    let instance = read_tables(format!("{HEADER}{rows}"), "node,supply\n007,3/2\n7,-1.5\n", &plain()).unwrap();
    let first = "7.0>007 1/3 10000000000000001/100000000000000000 -100000000000000000000";
    assert_eq!(arcs(&instance), [first, "007>7 617/500 0 0", "007>7 0 2 5", "7>7 1 1 1"]);
    assert_eq!(supplies(&instance), ["007 3/2", "7 -3/2"]);
}

#[test]
fn every_unicode_encoding_reads_the_same() {
    assert_same::<Vec<u8>>(&[
        ("byte-order mark", |text| format!("\u{FEFF}{text}").into()),
        ("UTF-16", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes)),
        ("big-endian UTF-16", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes)),
        ("UTF-16 without a mark", |text| utf16(text, u16::to_le_bytes)),
        ("Excel's Unicode text", |text| utf16(&format!("\u{FEFF}{}", text.replace(',', "\t")), u16::to_le_bytes)),
    ]);
}

#[test]
fn every_separator_and_line_end_reads_the_same() {
    assert_same::<String>(&[
        ("semicolons", |text| text.replace(',', ";")),
        ("tabs", |text| text.replace(',', "\t")),
        ("bars", |text| text.replace(',', "|")),
        ("sep line", |text| format!("sep=;\n{}", text.replace(',', ";"))),
        ("quotes", |text| each_cell(text, |cell| format!("\"{cell}\""))),
        ("spaces around quotes", |text| each_cell(text, |cell| format!(" \"{cell}\" "))),
        ("spaces and padding", |text| each_cell(text, |cell| format!(" {cell}\u{A0}\0"))),
        ("trailing separator", |text| text.replace('\n', ",\n")),
        ("trailing separator below the header", |text| {
            each_line(text, |index, line| format!("{line}{}", &","[..index.min(1)]))
        }),
        ("CRLF", |text| text.replace('\n', "\r\n")),
        ("CR", |text| text.replace('\n', "\r")),
        ("mixed line ends", |text| text.replacen('\n', "\r\n", 2)),
        ("no final line end", |text| text.trim_end().to_owned()),
    ]);
}

#[test]
fn every_layout_reads_the_same() {
    assert_same::<String>(&[
        ("title rows", |text| format!("Cost report; to \"all\" staff,,\n\n# Exported today\n{text}")),
        ("two-row header", |text| format!("Details,Values\n{text}")),
        ("empty rows", |text| text.replace('\n', "\n\n  \n,,\n")),
        ("code fence", |text| format!("```csv\n{text}```\n")),
        ("capitals", |text| header(text, |line| line.to_uppercase())),
        ("reversed columns", |text| each_line(text, |_, line| line.rsplit(',').collect::<Vec<_>>().join(","))),
        ("extra column", |text| each_line(text, |_, line| format!("\"remarks,\nchecked\",{line}"))),
        ("index column", |text| each_line(text, |index, line| format!("{},{line}", if index == 0 { "" } else { "1" }))),
    ]);
    assert_harbour(
        read_tables(format!("{ARCS}Total,,4400.5,26.75,8\n"), format!("{NODES}Total,0\n"), &plain()),
        "totals",
    );
}

#[test]
fn every_spelling_of_numbers_reads_the_same() {
    assert_same::<String>(&[
        ("decimal commas", continental),
        ("quoted decimal commas", |text| each_cell(text, |cell| format!("\"{}\"", cell.replace('.', ",")))),
        ("thousands points", |text| continental(text).replace("1200", "1.200").replace("1500", "1.500")),
        ("thousands spaces", |text| continental(text).replace("1500", "1\u{A0}500")),
        ("thousands commas", |text| text.replace("1200", "\"1,200\"").replace("2500.5", "\"2,500.5\"")),
        ("exponents", |text| text.replace("1200", "1.2E+03").replace("-1000", "-1e3")),
        ("whole numbers with a point", |text| text.replace("00,", "00.0,")),
        ("minus sign", |text| text.replace('-', "\u{2212}")),
        ("brackets", |text| text.replace("-1000", "(1000)").replace("-1\n", "(1)\n")),
        ("trailing minus", |text| text.replace("-1000", "1000-")),
        ("full-width digits", |text| text.replace("800", "８００")),
    ]);
}

#[test]
fn usual_headings_are_understood_and_reported() {
    for names in
        ["source,target,capacity,travel_time,weight", "Tail,Head,Cap,Transit Time,Unit cost（€）", "u,v,cap,time,price"]
    {
        assert_harbour(read_tables(header(ARCS, |_| names.to_owned()), NODES, &plain()), names);
    }
    let demands = "Name,Demand\nNorth depot,-2500.5\nSouth depot,-1500\nHarbour,3000.5\nAirport,1000\n";
    assert_harbour(read_tables(ARCS, demands, &plain()), "demand");
    let both = "id,supply,demand\nNorth depot,2500.5,\nSouth depot,1600,100\nHarbour,,3000.5\nAirport,0,1000\n";
    assert_harbour(read_tables(ARCS, both, &plain()), "supply and demand");
    let instance = read_file("a.csv", "source,target,cap,time,toll\na,b,1,2,3\n", &plain()).unwrap();
    assert_eq!(arcs(&instance), ["a>b 1 2 0"]);
    for note in ["from is source", "not read: \"toll\"", "every cost is 0", "there are no supplies"] {
        assert_says(&instance.notes, note);
    }
}

#[test]
fn options_name_the_columns_that_cannot_be_guessed() {
    let named = options(|options| {
        [options.from_column, options.to_column, options.capacity_column] =
            ["von", "nach", "Kapazität"].map(|name| Some(name.into()));
        [options.transit_column, options.cost] = ["dauer", "maut"].map(|name| Some(name.into()));
        [options.node_column, options.supply_column] = ["Ort", "Menge"].map(|name| Some(name.into()));
    });
    let (links, places) =
        (header(ARCS, |_| "Von,Nach,Kapazität,Dauer,Maut".into()), header(NODES, |_| "Ort,Menge".into()));
    assert_harbour(read_tables(&links, &places, &named), "German");
    assert_refused(read_tables(&links, &places, &plain()), "name it with --from-column");
    assert_refused(read_tables(ARCS, NODES, &named), "no column \"von\" among \"from\"");
}

#[test]
fn two_columns_for_one_role_need_a_choice() {
    let table = "from,to,capacity (am),capacity (pm),time\na,b,1,2,3\n";
    assert_refused(read_file("a.csv", table, &plain()), "choose with --capacity-column");
    let evening = options(|options| options.capacity_column = Some("capacity (pm)".into()));
    assert_eq!(arcs(&read_file("a.csv", table, &evening).unwrap()), ["a>b 2 3 0"]);
    assert_refused(read_file("a.csv", "from,to,cap,time,duration\na,b,1,2,3\n", &plain()), "--transit-column");
}

#[test]
fn a_number_with_two_readings_needs_the_decimal_mark() {
    let comma_separated = format!("{HEADER}a,b,\"1,234\",1,0\n");
    for (table, with_point, with_comma) in
        [(&*comma_separated, "1234", "617/500"), ("from;to;cap;time\na;b;1.234;1\n", "617/500", "1234")]
    {
        let error = read_file("a.csv", table, &plain()).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ReadErrorKind::Ambiguous, Some(2)));
        assert_says(&[error.to_string()], "--decimal");
        for (mark, capacity) in [(DecimalMark::Point, with_point), (DecimalMark::Comma, with_comma)] {
            let instance = read_file("a.csv", table, &options(|options| options.decimal = Some(mark))).unwrap();
            assert_eq!(arcs(&instance), [format!("a>b {capacity} 1 0")]);
        }
    }
    assert_refused(
        read_file("a.csv", "from;to;cap;time\na;b;2.5;1\nb;c;2,5;1\n", &plain()),
        "\"2.5\" in line 2 has a decimal point",
    );
}

#[test]
fn a_row_that_a_separator_or_quote_has_shifted_is_refused() {
    assert_refused(
        read_file("a.csv", format!("{HEADER}a,b,1,234,5,0\n"), &plain()),
        "line 2: has 6 cells, but the header has 5",
    );
    assert_refused(
        read_file("a.csv", "from,to,cap,time,note\na,b,1,2,\nb,c,1,234,5,\n", &plain()),
        "line 3: has 6 cells",
    );
    for last in ["", "\"Quay\""] {
        let table = format!("from,to,cap,time,street\na,b,1,2,\"Fifth\nb,c,1,2,{last}\n");
        assert_refused(read_file("a.csv", table, &plain()), "line 2: a quote opens a cell and is not closed");
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_named() {
    let table = |name: &[u8]| [HEADER.as_bytes(), name, b",b,1,1,0\n"].concat();
    let guessed = read_file("a.csv", table(b"Z\xFCrich"), &plain()).unwrap();
    assert_eq!(arcs(&guessed), ["Zürich>b 1 1 0"]);
    assert_says(&guessed.warnings, "read as Windows-1252");
    for (encoding, bytes, name) in
        [("cp1251", &b"\xCE\xEC\xF1\xEA"[..], "Омск"), ("cp932", b"\x95\x5C", "表"), ("gbk", b"\xB1\xB1", "北")]
    {
        let named =
            read_file("a.csv", table(bytes), &options(|options| options.encoding = Some(encoding.into()))).unwrap();
        assert_eq!((&*named.network.nodes()[0].name, named.warnings.len()), (name, 0));
    }
    assert_refused(read_file("a.csv", table(b"Z\xC3\xBCrich \xE9"), &plain()), "line 2: is not UTF-8");
}

#[test]
fn names_that_look_the_same_are_one_node_and_near_ones_get_a_warning() {
    let nodes = |first: &str, second: &str| {
        read_file("a.csv", format!("{HEADER}a,{first},1,1,0\n{second},b,1,1,0\n"), &plain()).unwrap()
    };
    for (first, second) in [("Café", "Cafe\u{301}"), ("Main\u{A0}gate", "Main gate")] {
        assert_eq!(arcs(&nodes(first, second))[1], format!("{first}>b 1 1 0"));
    }
    for (first, second) in [("Gate", "GATE"), ("Gate.", "Gate"), ("Ｇate", "Gate"), ("7", "7.0")] {
        assert_eq!(nodes(first, second).network.nodes().len(), 4);
        assert_says(&nodes(first, second).warnings, "are different nodes");
    }
}

#[test]
fn units_in_headings_are_converted_and_never_mixed() {
    let table = "from,to,Capacity (veh/h),travel_time_min\na,b,90,2\n";
    let minutes = read_file("a.csv", table, &plain()).unwrap();
    assert_eq!((arcs(&minutes), minutes.network.time_unit()), (vec!["a>b 3/2 2 0".into()], Some(&60.into())));
    let seconds = options(|options| options.time_unit = "s".parse().ok());
    assert_eq!(arcs(&read_file("a.csv", table, &seconds).unwrap()), ["a>b 1/40 120 0"]);
    assert_says(&read_file("a.csv", table.replace("/h", "/month"), &plain()).unwrap().warnings, "--capacity-per");
    let unstated = table.replace("_min", "");
    assert_refused(read_file("a.csv", &unstated, &plain()), "give it with --time-unit");
    assert_eq!(arcs(&read_file("a.csv", &unstated, &seconds).unwrap()), ["a>b 1/40 2 0"]);
    let mixed = "from,to,cap,time,time_unit\na,b,1,1,s\nb,c,1,1,min\n";
    assert_refused(read_file("a.csv", mixed, &plain()), "line 3: time_unit is min here and s before");
}

#[test]
fn transit_is_length_over_speed_where_all_units_are_known() {
    let table = "from,to,capacity per hour,length_km,speed (km/h)\na,b,3600,1,70\n";
    assert_eq!(arcs(&read_file("a.csv", table, &plain()).unwrap()), ["a>b 1 360/7 0"]);
    assert_refused(read_file("a.csv", table.replace("_km", ""), &plain()), "--length-unit");
    assert_refused(read_file("a.csv", table.replace(" per hour", ""), &plain()), "--capacity-per");
    let rounded =
        options(|options| (options.round_transit, options.cost) = (Some(Number::ratio(1, 2)), Some("transit".into())));
    let instance = read_file("a.csv", table, &rounded).unwrap();
    assert_eq!(arcs(&instance), ["a>b 1 103/2 103/2"]);
    assert_says(&instance.notes, "1 transit time rounded to the nearest multiple of 0.5");
}

#[test]
fn reverse_arcs_follow_the_files_arcs_and_keep_their_identifiers() {
    let table = "link_id,from,to,capacity,transit\nA1,a,b,inf,1\n,b,b,2,1\nA3,b,c,3,2\n";
    let instance = read_file("a.csv", table, &options(|options| options.undirected = true)).unwrap();
    assert_eq!(arcs(&instance), ["a>b inf 1 0", "b>b 2 1 0", "b>c 3 2 0", "b>a inf 1 0", "c>b 3 2 0"]);
    let labels: Vec<_> = instance.network.arcs().iter().map(|arc| arc.label.as_deref()).collect();
    assert_eq!(labels, [Some("A1"), None, Some("A3"), Some("A1"), Some("A3")]);
}

#[test]
fn nodes_may_have_a_throughput_and_coordinates() {
    let nodes = "node;supply;capacity;lon;lat\nJunction;;2,5;8,5;47.125\nHarbour;0;;;\nAirport;0;inf;east;1\n";
    let instance = read_tables(ARCS, nodes, &plain()).unwrap();
    let found: Vec<_> =
        instance.network.nodes()[..3].iter().map(|node| (node.capacity.clone(), node.position)).collect();
    assert_eq!(
        found,
        [(Number::ratio(5, 2).into(), Some([8.5, 47.125])), (Capacity::Unlimited, None), (Capacity::Unlimited, None)]
    );
    assert_says(&instance.warnings, "coordinates of 1 node");
}

#[test]
fn file_names_may_be_in_any_letter_case() {
    let folder = folder(&[("ARCS.CSV", ARCS.as_bytes()), ("Nodes.csv", NODES.as_bytes())]);
    assert_harbour(read(folder.path(), &plain()), "folder");
    let supplies = options(|options| options.supplies = Some(folder.path().join("Nodes.csv")));
    assert_harbour(read(&folder.path().join("ARCS.CSV"), &supplies), "two tables");
}
