//! The records of TopoJSON.

use super::coordinates::Coordinates;
use super::object::Object;
use super::projection;
use super::record::Sink;
use crate::boxes::Position;
use crate::shape::Polygon;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

/// A border serves two shapes in each layer. A file that uses its arcs far more is a bomb.
const MOST_USES: usize = 16;

#[derive(Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

struct Arcs {
    lines: Vec<Vec<Position>>,
    /// How many more positions they may give.
    allowance: usize,
}

pub(super) fn read(topology: Object, sink: &mut Sink<'_>) -> Result<(), String> {
    projection::check_crs(topology.crs.as_deref())?;
    let lines: Vec<Coordinates> = parse(topology.arcs.as_deref())?;
    let mut lines: Vec<Vec<Position>> = lines.into_iter().map(|line| line.line().unwrap_or_default()).collect();
    let transform: Option<Transform> = parse(topology.transform.as_deref())?;
    if let Some(Transform { scale, translate }) = transform {
        for line in &mut lines {
            let (mut x, mut y) = (0.0, 0.0);
            for position in line {
                (x, y) = (x + position[0], y + position[1]);
                *position = [x * scale[0] + translate[0], y * scale[1] + translate[1]];
            }
        }
    }
    let allowance = lines.iter().map(Vec::len).sum::<usize>().saturating_mul(MOST_USES).max(100_000);
    let mut arcs = Arcs { lines, allowance };

    for (name, mut layer) in topology.objects.unwrap_or_default() {
        let geometries = layer.geometries.take();
        for mut geometry in geometries.unwrap_or_else(|| vec![layer]) {
            let mut record = geometry.take_record();
            record.is_state = name == "states";
            arcs.add_polygons(&geometry, &mut record.polygons)?;
            sink(record)?;
        }
    }
    Ok(())
}

fn parse<T: DeserializeOwned + Default>(json: Option<&RawValue>) -> Result<T, String> {
    let Some(json) = json else { return Ok(T::default()) };
    serde_json::from_str(json.get()).map_err(|error| format!("bad arcs or transform: {error}"))
}

impl Arcs {
    fn add_polygons(&mut self, geometry: &Object, polygons: &mut Vec<Polygon>) -> Result<(), String> {
        let several: Vec<Vec<Vec<i64>>> = if geometry.is("Polygon") {
            vec![parse(geometry.arcs.as_deref())?]
        } else if geometry.is("MultiPolygon") {
            parse(geometry.arcs.as_deref())?
        } else {
            Vec::new()
        };
        for rings in several {
            polygons.push(rings.iter().map(|indexes| self.ring(indexes)).collect::<Result<Polygon, String>>()?);
        }
        for inner in geometry.geometries.iter().flatten() {
            self.add_polygons(inner, polygons)?;
        }
        Ok(())
    }

    fn ring(&mut self, indexes: &[i64]) -> Result<Vec<Position>, String> {
        let mut ring: Vec<Position> = Vec::new();
        for &index in indexes {
            let at = usize::try_from(if index < 0 { !index } else { index }).unwrap_or(usize::MAX);
            let line = self.lines.get(at).filter(|line| !line.is_empty());
            let line = line.ok_or_else(|| format!("arc {index} is missing or has no positions"))?;
            self.allowance = self.allowance.checked_sub(line.len()).ok_or("its arcs are used too many times")?;
            // Each arc starts where the last one ended.
            ring.pop();
            if index < 0 {
                ring.extend(line.iter().rev());
            } else {
                ring.extend(line);
            }
        }
        Ok(ring)
    }
}
