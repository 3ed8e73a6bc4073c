//! Reads the cells of an Arrow array of any type.

use std::ops::Range;

use acquis::Datum;
use arrow_array::cast::AsArray;
use arrow_array::types::{
    ArrowPrimitiveType, Date32Type, Date64Type, Decimal32Type, Decimal64Type, Decimal128Type, Decimal256Type,
    DecimalType, DurationMicrosecondType, DurationMillisecondType, DurationNanosecondType,
    DurationSecondType, Float16Type, Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type,
    TimestampMicrosecondType, TimestampMillisecondType, TimestampNanosecondType, TimestampSecondType,
    UInt8Type, UInt16Type, UInt32Type, UInt64Type,
};
use arrow_array::{Array, ArrayRef, LargeStringArray, StringArray, StringViewArray};
use arrow_schema::{DataType, Field, TimeUnit};
use jiff::Timestamp;
use jiff::tz::TimeZone;

pub struct Reader {
    array: ArrayRef,
    cells: Cells,
}

type Half = <Float16Type as ArrowPrimitiveType>::Native;
type ByRow<T> = Box<dyn Fn(usize) -> T + Send + Sync>;

enum Cells {
    Made(ByRow<Datum<'static>>),
    Texts(StringArray),
    LargeTexts(LargeStringArray),
    ViewedTexts(StringViewArray),
    /// Each row's position among the values.
    Dictionary(Vec<usize>, Box<Reader>),
    /// Each row's positions among the items.
    Lists(ByRow<Range<usize>>, Box<Reader>),
}

impl Reader {
    pub fn cell(&self, row: usize) -> Datum<'_> {
        match &self.cells {
            _ if self.array.is_null(row) => Datum::Blank,
            Cells::Made(cell) => cell(row),
            Cells::Texts(texts) => Datum::Text(texts.value(row).into()),
            Cells::LargeTexts(texts) => Datum::Text(texts.value(row).into()),
            Cells::ViewedTexts(texts) => Datum::Text(texts.value(row).into()),
            Cells::Dictionary(positions, values) => values.cell(positions[row]),
            Cells::Lists(positions, items) => {
                Datum::List(positions(row).map(|item| items.cell(item)).collect())
            }
        }
    }
}

/// A type that a library adds, such as a period of pandas, does not mean the numbers that it is stored as.
pub fn of_field(array: &ArrayRef, field: &Field) -> Result<Reader, jiff::Error> {
    match field.extension_type_name().filter(|_| array.data_type().is_numeric()) {
        Some(name) => Ok(Reader { array: array.clone(), cells: unreadable(name) }),
        None => reader(array),
    }
}

fn reader(array: &ArrayRef) -> Result<Reader, jiff::Error> {
    const SECONDS_IN_A_DAY: i128 = 86_400;
    let cells = match array.data_type() {
        DataType::Null => Cells::Made(Box::new(|_| Datum::Blank)),
        DataType::Boolean => {
            let truths = array.as_boolean().clone();
            Cells::Made(Box::new(move |row| Datum::Boolean(truths.value(row))))
        }
        DataType::Int8 => integers::<Int8Type>(array),
        DataType::Int16 => integers::<Int16Type>(array),
        DataType::Int32 => integers::<Int32Type>(array),
        DataType::Int64 => integers::<Int64Type>(array),
        DataType::UInt8 => integers::<UInt8Type>(array),
        DataType::UInt16 => integers::<UInt16Type>(array),
        DataType::UInt32 => integers::<UInt32Type>(array),
        DataType::UInt64 => made::<UInt64Type>(array, |whole| Datum::Decimal(whole.to_string())),
        DataType::Float16 => made::<Float16Type>(array, half_float),
        DataType::Float32 => made::<Float32Type>(array, short_float),
        DataType::Float64 => made::<Float64Type>(array, Datum::Float),
        DataType::Decimal32(..) => decimals::<Decimal32Type>(array),
        DataType::Decimal64(..) => decimals::<Decimal64Type>(array),
        DataType::Decimal128(..) => decimals::<Decimal128Type>(array),
        DataType::Decimal256(..) => decimals::<Decimal256Type>(array),
        DataType::Utf8 => Cells::Texts(array.as_string().clone()),
        DataType::LargeUtf8 => Cells::LargeTexts(array.as_string().clone()),
        DataType::Utf8View => Cells::ViewedTexts(array.as_string_view().clone()),
        DataType::Date32 => moments::<Date32Type>(array, SECONDS_IN_A_DAY * 1_000_000_000, None)?,
        DataType::Date64 => moments::<Date64Type>(array, 1_000_000, None)?,
        DataType::Timestamp(unit, zone) => match unit {
            TimeUnit::Second => moments::<TimestampSecondType>(array, 1_000_000_000, zone.as_deref())?,
            TimeUnit::Millisecond => moments::<TimestampMillisecondType>(array, 1_000_000, zone.as_deref())?,
            TimeUnit::Microsecond => moments::<TimestampMicrosecondType>(array, 1000, zone.as_deref())?,
            TimeUnit::Nanosecond => moments::<TimestampNanosecondType>(array, 1, zone.as_deref())?,
        },
        DataType::Duration(TimeUnit::Second) => durations::<DurationSecondType>(array, 0),
        DataType::Duration(TimeUnit::Millisecond) => durations::<DurationMillisecondType>(array, 3),
        DataType::Duration(TimeUnit::Microsecond) => durations::<DurationMicrosecondType>(array, 6),
        DataType::Duration(TimeUnit::Nanosecond) => durations::<DurationNanosecondType>(array, 9),
        DataType::Dictionary(..) => match array.as_any_dictionary() {
            words if words.values().is_empty() => Cells::Made(Box::new(|_| Datum::Blank)),
            words => Cells::Dictionary(words.normalized_keys(), Box::new(reader(words.values())?)),
        },
        DataType::List(item) => lists::<i32>(array, item)?,
        DataType::LargeList(item) => lists::<i64>(array, item)?,
        DataType::FixedSizeList(item, length) => {
            let length = *length as usize;
            let items = of_field(array.as_fixed_size_list().values(), item)?;
            Cells::Lists(Box::new(move |row| row * length..(row + 1) * length), Box::new(items))
        }
        other => unreadable(other),
    };
    Ok(Reader { array: array.clone(), cells })
}

fn made<T: ArrowPrimitiveType>(
    array: &ArrayRef,
    cell: impl Fn(T::Native) -> Datum<'static> + Send + Sync + 'static,
) -> Cells {
    let values = array.as_primitive::<T>().clone();
    Cells::Made(Box::new(move |row| cell(values.value(row))))
}

fn integers<T: ArrowPrimitiveType<Native: Into<i64>>>(array: &ArrayRef) -> Cells {
    made::<T>(array, |whole| Datum::Integer(whole.into()))
}

/// It has some seven digits. At 15, the 0.42 that was meant would be 0.419999986886978.
fn short_float(number: f32) -> Datum<'static> {
    Datum::Float(number.to_string().parse().expect("a float reads its own text"))
}

/// The fewest digits that give the same, as for the other.
fn half_float(number: Half) -> Datum<'static> {
    let mut rounded = (0..5).filter_map(|places| format!("{:.places$e}", number.to_f64()).parse().ok());
    Datum::Float(rounded.find(|short| Half::from_f64(*short) == number).unwrap_or(number.to_f64()))
}

fn decimals<T: DecimalType>(array: &ArrayRef) -> Cells {
    let values = array.as_primitive::<T>().clone();
    Cells::Made(Box::new(move |row| Datum::Decimal(values.value_as_string(row))))
}

/// A moment is on the day that it has in its own zone. `nanoseconds` are those of one unit.
fn moments<T: ArrowPrimitiveType<Native: Into<i128>>>(
    array: &ArrayRef,
    nanoseconds: i128,
    zone: Option<&str>,
) -> Result<Cells, jiff::Error> {
    let zone = match zone {
        None | Some("UTC") => TimeZone::UTC,
        Some(name) => jiff::fmt::temporal::DateTimeParser::new().parse_time_zone(name)?,
    };
    Ok(made::<T>(array, move |count| match Timestamp::from_nanosecond(count.into() * nanoseconds) {
        Ok(moment) => {
            Datum::Day(zone.to_datetime(moment).to_string().trim_end_matches("T00:00:00").to_owned())
        }
        Err(_) => Datum::Text("a day outside the calendar".into()),
    }))
}

fn durations<T: ArrowPrimitiveType<Native = i64>>(array: &ArrayRef, places: u8) -> Cells {
    made::<T>(array, move |count| Datum::Decimal(format!("{} s", acquis::Number::decimal(count, places))))
}

fn lists<O: arrow_array::OffsetSizeTrait>(array: &ArrayRef, item: &Field) -> Result<Cells, jiff::Error> {
    let lists = array.as_list::<O>();
    let (offsets, items) = (lists.offsets().clone(), of_field(lists.values(), item)?);
    Ok(Cells::Lists(
        Box::new(move |row| offsets[row].as_usize()..offsets[row + 1].as_usize()),
        Box::new(items),
    ))
}

/// No input takes such a cell, and no group is named by it.
fn unreadable(kind: impl ToString) -> Cells {
    let kind = kind.to_string();
    Cells::Made(Box::new(move |_| Datum::Unreadable(kind.clone())))
}
