//! Places the blocks and edges of a control-flow graph, in layers, with `dagre`.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

use super::flow::{Exit, Flow};
use super::limits::{MAX_CLASS_BLOCKS, MAX_GRAPH_BLOCKS, MAX_GRAPH_EDGES, MAX_GRAPH_SPAN};
use super::page;

/// In pixels, as `web/graph.css` draws a block.
const ROW_HEIGHT: usize = 18;
const CHAR_WIDTH: usize = 7;
const PADDING: usize = 56;
const MARGIN: i32 = 24;

/// An odd number, since a longer block shows as much of its start as of its end.
const MAX_SHOWN_ROWS: usize = 11;
const SHOWN_CHARS: (usize, usize) = (12, 120);

/// `chars` has the length of each row's text. `drawn` counts the blocks of the class's graphs.
/// The error says why there is no graph.
pub fn lay_out(flow: &Flow, chars: &[usize], drawn: &mut usize) -> Result<page::Graph, String> {
    let blocks = flow.blocks.len();
    let too_many = |count, what, limit| {
        format!("This method has {count} {what}, and a graph is drawn for at most {limit}.")
    };
    if blocks > MAX_GRAPH_BLOCKS {
        return Err(too_many(blocks, "blocks", MAX_GRAPH_BLOCKS));
    }
    let exits_of = |block| flow.exits(block).into_iter().map(move |exit| (block, exit));
    let exits: Vec<(usize, Exit)> = (0..blocks).flat_map(exits_of).collect();
    if exits.len() > MAX_GRAPH_EDGES {
        return Err(too_many(exits.len(), "edges", MAX_GRAPH_EDGES));
    }
    if span(blocks, &exits) > MAX_GRAPH_SPAN {
        return Err("This method has too many long jumps for a graph that could be read.".into());
    }
    if *drawn + blocks > MAX_CLASS_BLOCKS {
        return Err(format!("Only {MAX_CLASS_BLOCKS} blocks of a class are drawn."));
    }
    *drawn += blocks;
    place(flow, chars, exits).ok_or_else(|| "This method's graph could not be laid out.".into())
}

/// About how many layers the edges span in all. `exits` are in the order of their blocks.
fn span(blocks: usize, exits: &[(usize, Exit)]) -> usize {
    let mut layers = vec![0_usize; blocks];
    for (from, exit) in exits.iter().filter(|(from, exit)| *from < exit.block) {
        layers[exit.block] = layers[exit.block].max(layers[*from] + 1);
    }
    exits.iter().map(|(from, exit)| layers[*from].abs_diff(layers[exit.block])).sum()
}

fn place(flow: &Flow, chars: &[usize], exits: Vec<(usize, Exit)>) -> Option<page::Graph> {
    let options = GraphOptions { directed: true, multigraph: true, compound: false };
    let mut graph = Graph::with_options(options);
    let mut blocks = Vec::new();
    for (number, block) in flow.blocks.iter().enumerate() {
        let (first, last) = (block.first, block.last);
        let shown = (last - first + 1).min(MAX_SHOWN_ROWS);
        let longest = chars[first..=last].iter().max()?.clamp(&SHOWN_CHARS.0, &SHOWN_CHARS.1);
        let width = (longest * CHAR_WIDTH + PADDING) as i32;
        let height = ((shown + 1) * ROW_HEIGHT + 4) as i32;
        let size = NodeLabel { width: width.into(), height: height.into(), ..NodeLabel::default() };
        graph.set_node(number.to_string(), Some(size));
        blocks.push(page::Block { first, last, shown, x: 0, y: 0, width, height });
    }
    for (number, (from, exit)) in exits.iter().enumerate() {
        let label = EdgeLabel {
            width: (exit.label.chars().count() * CHAR_WIDTH) as f64,
            height: if exit.label.is_empty() { 0.0 } else { 12.0 },
            labelpos: LabelPos::Center,
            // Code that runs straight on is kept close.
            weight: if exit.block == from + 1 { 2 } else { 1 },
            ..EdgeLabel::default()
        };
        let name = number.to_string();
        graph.set_edge(from.to_string(), exit.block.to_string(), Some(label), Some(&name));
    }
    let spacing = LayoutOptions { nodesep: 28.0, ranksep: 30.0, ..LayoutOptions::default() };
    dagre::layout(&mut graph, Some(spacing));

    for (number, block) in blocks.iter_mut().enumerate() {
        let node = graph.node(&number.to_string())?;
        (block.x, block.y) = (node.x? as i32 - block.width / 2, node.y? as i32 - block.height / 2);
    }
    let mut edges = Vec::new();
    for (number, (from, Exit { block: to, label, is_throw })) in exits.into_iter().enumerate() {
        let edge = graph.edge(&from.to_string(), &to.to_string(), Some(&number.to_string()))?;
        let points = edge.points.iter().map(|point| [point.x as i32, point.y as i32]).collect();
        let (from, to) = (blocks[from].last, blocks[to].first);
        edges.push(page::Edge { from, to, label, is_throw, points });
    }
    Some(framed(blocks, edges))
}

/// Moves all of a picture into view, with a margin. Edges may stray further than any block.
fn framed(mut blocks: Vec<page::Block>, mut edges: Vec<page::Edge>) -> page::Graph {
    let corners = blocks.iter().flat_map(|it| [[it.x, it.y], [it.x + it.width, it.y + it.height]]);
    let points: Vec<[i32; 2]> =
        corners.chain(edges.iter().flat_map(|edge| edge.points.iter().copied())).collect();
    let along = |axis: usize| points.iter().map(move |point| point[axis]);
    let [left, top] = [0, 1].map(|axis| along(axis).min().unwrap_or(0) - MARGIN);
    let [right, bottom] = [0, 1].map(|axis| along(axis).max().unwrap_or(0) + MARGIN);
    for block in &mut blocks {
        (block.x, block.y) = (block.x - left, block.y - top);
    }
    for [x, y] in edges.iter_mut().flat_map(|edge| &mut edge.points) {
        (*x, *y) = (*x - left, *y - top);
    }
    page::Graph { width: right - left, height: bottom - top, blocks, edges }
}
