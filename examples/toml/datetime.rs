//! TOML's four kinds of date and time.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DateTime {
    pub date: Option<Date>,
    pub time: Option<Time>,
    /// In minutes east of UTC.
    pub offset: Option<i16>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u16,
    pub day: u16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u16,
    pub minute: u16,
    pub second: u16,
    pub nanosecond: u32,
}

/// The text must match the token's pattern, which fixes where each field stands.
impl FromStr for DateTime {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (date, rest) = match text.as_bytes()[2] {
            b':' => (None, text),
            _ => (Some(date(text)?), text.get(11..).unwrap_or("")),
        };
        let (clock, zone) = rest.split_at(rest.find(['Z', 'z', '+', '-']).unwrap_or(rest.len()));
        let time = (!clock.is_empty()).then(|| time(clock)).transpose()?;
        let offset = (!zone.is_empty()).then(|| offset(zone)).transpose()?;
        Ok(Self { date, time, offset })
    }
}

fn date(text: &str) -> Result<Date, String> {
    let year = field(&text[..4], "year", 0..=9999)?;
    let month = field(&text[5..7], "month", 1..=12)?;
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    Ok(Date { year, month, day: field(&text[8..10], "day", 1..=days)? })
}

fn time(text: &str) -> Result<Time, String> {
    // Digits beyond nanoseconds are cut off, not rounded.
    let fraction = text.bytes().skip(9).chain([b'0'; 9]).take(9);
    Ok(Time {
        hour: field(&text[..2], "hour", 0..=23)?,
        minute: field(&text[3..5], "minute", 0..=59)?,
        second: field(&text[6..8], "second", 0..=60)?,
        nanosecond: fraction.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')),
    })
}

fn offset(zone: &str) -> Result<i16, String> {
    let Some((hours, minutes)) = zone[1..].split_once(':') else { return Ok(0) };
    let hours = field(hours, "offset's hour", 0..=23)?;
    let minutes = (hours * 60 + field(minutes, "offset's minute", 0..=59)?).cast_signed();
    Ok(if zone.starts_with('-') { -minutes } else { minutes })
}

fn field(digits: &str, name: &str, range: RangeInclusive<u16>) -> Result<u16, String> {
    let value = digits.parse().ok().filter(|value| range.contains(value));
    value.ok_or_else(|| format!("the {name} must be from {} to {}", range.start(), range.end()))
}

/// As RFC 3339 writes it.
impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Date { year, month, day }) = self.date {
            write!(f, "{year:04}-{month:02}-{day:02}{}", self.time.map_or("", |_| "T"))?;
        }
        if let Some(Time { hour, minute, second, nanosecond }) = self.time {
            let fraction = format!(".{nanosecond:09}");
            let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
            write!(f, "{hour:02}:{minute:02}:{second:02}{fraction}")?;
        }
        match self.offset {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(east) => {
                let sign = if east < 0 { '-' } else { '+' };
                write!(f, "{sign}{:02}:{:02}", east.abs() / 60, east.abs() % 60)
            }
        }
    }
}
