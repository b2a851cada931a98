//! Where two texts differ.

pub fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let whole = a.chunks(4096).zip(b.chunks(4096)).take_while(|(a, b)| a == b).map(|pair| pair.0.len()).sum::<usize>();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

pub fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let whole =
        a.rchunks(4096).zip(b.rchunks(4096)).take_while(|(a, b)| a == b).map(|pair| pair.0.len()).sum::<usize>();
    whole + a[..a.len() - whole].iter().rev().zip(b[..b.len() - whole].iter().rev()).take_while(|(a, b)| a == b).count()
}
