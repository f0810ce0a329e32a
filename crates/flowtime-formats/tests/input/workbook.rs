//! Workbooks, built here part by part.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::scratch::*;

/// The parts of a workbook whose sheets hold comma-separated `cells`. A cell is a number unless it starts with `'`.
pub fn parts(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut list, mut relations, mut parts) = (String::new(), String::new(), Vec::new());
    for (index, (name, cells)) in sheets.iter().enumerate() {
        list += &format!("<sheet name='{name}' sheetId='{index}' r:id='r{index}'/>");
        relations +=
            &format!("<Relationship Id='r{index}' Type='{RELATIONS}/worksheet' Target='worksheets/{index}.xml'/>");
        parts.push((format!("xl/worksheets/{index}.xml"), sheet(cells)));
    }
    let root = format!("<Relationship Id='r' Type='{RELATIONS}/officeDocument' Target='xl/workbook.xml'/>");
    parts.extend(
        [
            ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
            ("xl/workbook.xml", format!("<workbook xmlns:r='{RELATIONS}'><sheets>{list}</sheets></workbook>")),
            ("xl/_rels/workbook.xml.rels", format!("<Relationships>{relations}</Relationships>")),
            ("xl/sharedStrings.xml", "<sst uniqueCount='1'><si><t>Junction</t></si></sst>".into()),
            (
                "xl/styles.xml",
                "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='16'/></cellXfs></styleSheet>".into(),
            ),
        ]
        .map(|(name, content)| (name.to_owned(), content)),
    );
    parts
}

fn sheet(cells: &str) -> String {
    let cell = |address: String, text: &str| match text {
        "" => String::new(),
        "Junction" => format!("<c r='{address}' t='s'><v>0</v></c>"),
        "2 January" => format!("<c r='{address}' s='1'><v>45659</v></c>"),
        _ if text.parse::<f64>().is_ok() => format!("<c r='{address}'><v>{text}</v></c>"),
        _ => format!(
            "<c r='{address}' t='inlineStr'><is><t>{}</t></is></c>",
            text.trim_start_matches('\'').replace(';', ",")
        ),
    };
    let rows = (1..).zip(cells.lines()).map(|(row, line)| {
        let cells: String =
            ('A'..).zip(line.split(',')).map(|(column, text)| cell(format!("{column}{row}"), text)).collect();
        format!("<row r='{row}'>{cells}</row>")
    });
    format!("<worksheet><dimension ref='A1:E9'/><sheetData>{}</sheetData></worksheet>", rows.collect::<String>())
}

pub fn zipped<Content: AsRef<[u8]>>(parts: &[(String, Content)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive
            .start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
            .unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    zipped(&parts(sheets))
}

#[test]
fn sheets_are_found_by_their_headers() {
    let offset = format!("Road list\n\n,{}", ARCS.replace('\n', "\n,"));
    let as_text = ARCS.replace("2.5", "2;5").replace("1200", "'1.200");
    for (variant, sheets) in [
        ("two sheets", &[("Roads", ARCS), ("Places", NODES)][..]),
        ("notes first", &[("Read me", "Exported today"), ("B", NODES), ("Empty", ""), ("A", ARCS)]),
        ("offset table", &[("Roads", &offset), ("Places", NODES)]),
        ("text with decimal commas beside numbers", &[("Roads", &as_text), ("Places", NODES)]),
    ] {
        assert_harbour(read_file("a.xlsx", workbook(sheets), &plain()), variant);
    }
}

#[test]
fn two_sheets_for_one_role_need_a_choice() {
    let bytes = workbook(&[("Before", &ARCS.replace("800", "8")), ("After", ARCS), ("Places", NODES)]);
    assert_refused(read_file("a.xlsx", &bytes, &plain()), "choose with --arcs-sheet");
    let sheet = |name: &str| read_file("a.xlsx", &bytes, &options(|options| options.arcs_sheet = Some(name.into())));
    assert_harbour(sheet("after"), "chosen");
    assert_refused(sheet("Later"), "has no sheet \"Later\"");
}

#[test]
fn supplies_may_come_from_a_workbook_and_an_unknown_sheet_gets_a_warning() {
    let files = folder(&[("zones.xlsx", &workbook(&[("Zones", NODES)]))]);
    assert_harbour(
        read_file("a.csv", ARCS, &options(|options| options.supplies = Some(files.path().join("zones.xlsx")))),
        "mixed",
    );
    let unknown = workbook(&[("Roads", ARCS), ("Orte", "Ort,Menge\nHarbour,1")]);
    assert_says(&read_file("a.xlsx", unknown, &plain()).unwrap().warnings, "none of the sheets \"Orte\"");
}

#[test]
fn a_stored_number_is_its_shortest_decimal_and_a_date_is_no_number() {
    let with_transit = |transit: &str| {
        read_file("a.xlsx", workbook(&[("A", &format!("from,to,cap,time\n7,8,1.234,{transit}"))]), &plain())
    };
    assert_eq!(arcs(&with_transit("0.10000000000000001").unwrap()), ["7>8 617/500 1/10 0"]);
    assert_refused(with_transit("2 January"), "sheet \"A\", line 2: time \"date or time 45659\" is not a number");
}
