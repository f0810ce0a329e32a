//! What GraphML and workbooks share: XML read with bounded depth and without entities.

use std::borrow::Cow;
use std::fmt::Display;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Decoder, XmlVersion};

use crate::ReadError;
use crate::input::limits;

/// Follows the `depth` of a document through `event`, and refuses what no network needs.
pub fn guard(event: &Event, depth: &mut usize) -> Result<(), ReadError> {
    match event {
        Event::Start(_) => *depth += 1,
        Event::End(_) => *depth = depth.saturating_sub(1),
        Event::DocType(definition) if definition.contains(&b'[') => {
            return Err(ReadError::invalid(
                "defines XML entities or other markup, which is refused; delete the DOCTYPE",
            ));
        }
        Event::Eof if *depth > 0 => return Err(ReadError::invalid("ends inside an element; the file is cut short")),
        _ => {}
    }
    limits::check_depth(*depth)
}

pub fn malformed(cause: impl Display) -> ReadError {
    let cause: String = cause.to_string().chars().take(200).collect();
    ReadError::invalid(format!("is not well-formed XML: {cause}; export it again"))
}

/// The value of the attribute `name`.
pub fn attribute<'a>(element: &'a BytesStart, name: &str, decoder: Decoder) -> Result<Option<Cow<'a, str>>, ReadError> {
    let attribute = element.try_get_attribute(name).map_err(malformed)?;
    attribute
        .map(|found| found.decoded_and_normalized_value(XmlVersion::Implicit1_0, decoder).map_err(malformed))
        .transpose()
}
