//! One connection's queue. Pushing never waits, so a slow reader holds up nobody else.

use std::{
    collections::VecDeque,
    future::poll_fn,
    task::{Context, Poll, Waker},
};

use bytestring::ByteString;
use parking_lot::Mutex;
use tokio::sync::Notify;
use uuid::Uuid;
use waymeet_domain::UserId;

use crate::wire::socket::Channel;

/// With more than this waiting, a newer position replaces an older one.
const BACKLOG_BYTES: usize = 256 * 1024;
/// With more than this waiting, the reader is closed.
const BUDGET_BYTES: usize = 1024 * 1024;
/// Counted for each frame, so that empty ones are bounded too.
const FRAME_OVERHEAD: usize = 64;

/// What a frame is about. Over MQTT it decides the topic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Reply,
    Channel(Channel),
    FriendLocation(UserId),
    FriendCard(UserId),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub route: Route,
    /// Shared by all who get the same message.
    pub text: ByteString,
    /// Frames of one route, kind and subject each give the whole truth, so only the last one matters.
    pub latest_of: Option<(&'static str, Uuid)>,
}

impl Frame {
    pub fn new(route: Route, text: ByteString) -> Self {
        Self { route, text, latest_of: None }
    }

    fn cost(&self) -> usize {
        self.text.len() + FRAME_OVERHEAD
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    Revoked,
    TooSlow,
    /// The same MQTT client has connected again.
    TakenOver,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Pushed {
    Queued,
    ReplacedOlder,
    ClosedAsTooSlow,
}

#[derive(Default)]
pub struct Outbox {
    queue: Mutex<Queue>,
    closed: Notify,
}

#[derive(Default)]
struct Queue {
    frames: VecDeque<Frame>,
    bytes: usize,
    closure: Option<Closure>,
    reader: Option<Waker>,
}

impl Outbox {
    /// `wake` is given the reader if it is asleep, and must wake it, now or soon.
    pub fn push(&self, frame: Frame, wake: impl FnOnce(Waker)) -> Pushed {
        let mut queue = self.queue.lock();
        if queue.closure.is_some() {
            return Pushed::Queued;
        }
        let mut pushed = Pushed::Queued;
        // The newer frame goes to the back, so positions still arrive in order.
        if queue.bytes > BACKLOG_BYTES
            && frame.latest_of.is_some()
            && let Some(index) = queue
                .frames
                .iter()
                .rposition(|old| (old.route, old.latest_of) == (frame.route, frame.latest_of))
            && let Some(old) = queue.frames.remove(index)
        {
            queue.bytes -= old.cost();
            pushed = Pushed::ReplacedOlder;
        }
        if queue.bytes > BUDGET_BYTES {
            drop(queue);
            self.close(Closure::TooSlow);
            return Pushed::ClosedAsTooSlow;
        }
        queue.bytes += frame.cost();
        queue.frames.push_back(frame);
        let reader = queue.reader.take();
        drop(queue);
        if let Some(reader) = reader {
            wake(reader);
        }
        pushed
    }

    /// Whatever is waiting is dropped.
    pub fn close(&self, closure: Closure) {
        let mut queue = self.queue.lock();
        *queue = Queue {
            closure: queue.closure.or(Some(closure)),
            reader: queue.reader.take(),
            ..Queue::default()
        };
        drop(queue);
        self.closed.notify_one();
    }

    /// For a reader that has something else to do too.
    pub fn wake_reader(&self) {
        let reader = self.queue.lock().reader.take();
        reader.into_iter().for_each(Waker::wake);
    }

    /// There is one reader. It is never ready once the outbox is closed.
    pub fn poll_next(&self, context: &Context<'_>) -> Poll<Frame> {
        let mut queue = self.queue.lock();
        let Some(frame) = queue.frames.pop_front() else {
            queue.frames.shrink_to(8);
            queue.reader.get_or_insert_with(|| context.waker().clone()).clone_from(context.waker());
            return Poll::Pending;
        };
        queue.bytes -= frame.cost();
        Poll::Ready(frame)
    }

    /// Safe to cancel.
    pub async fn next(&self) -> Frame {
        poll_fn(|context| self.poll_next(context)).await
    }

    pub async fn closed(&self) -> Closure {
        loop {
            let closure = self.queue.lock().closure;
            match closure {
                Some(closure) => return closure,
                None => self.closed.notified().await,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    fn frame(number: usize, subject: Option<u128>) -> Frame {
        let latest_of = subject.map(|subject| ("location", Uuid::from_u128(subject)));
        Frame { latest_of, ..Frame::new(Route::Reply, format!("{number:0960}").into()) }
    }

    fn drain(outbox: &Outbox) -> Vec<usize> {
        std::iter::from_fn(|| outbox.next().now_or_never()).map(|frame| frame.text.parse().unwrap()).collect()
    }

    #[test]
    fn a_reader_that_keeps_up_misses_nothing() {
        let outbox = Outbox::default();
        assert!((0..200).all(|number| outbox.push(frame(number, Some(1)), Waker::wake) == Pushed::Queued));
        assert_eq!(drain(&outbox), Vec::from_iter(0..200));
    }

    #[test]
    fn a_sleeping_reader_is_handed_over_once_for_any_number_of_frames() {
        let (outbox, mut wakes) = (Outbox::default(), 0);
        for round in 1..=2 {
            drain(&outbox);
            (0..5).for_each(|number| _ = outbox.push(frame(number, None), |_| wakes += 1));
            assert_eq!(wakes, round);
        }
    }

    #[test]
    fn a_backlog_keeps_each_subjects_latest_position_and_everything_else_in_order() {
        let outbox = Outbox::default();
        for number in 0..10_000 {
            outbox.push(frame(number, (number != 5_000).then_some(number as u128 % 2)), Waker::wake);
        }
        let left = drain(&outbox);
        assert!(left.len() < 300 && left.is_sorted());
        assert!(left.ends_with(&[5_000, 9_998, 9_999]));
    }

    #[tokio::test]
    async fn past_its_budget_a_reader_is_closed_once_and_holds_nothing() {
        let outbox = Outbox::default();
        let closures = (0..2_000)
            .filter(|number| outbox.push(frame(*number, None), Waker::wake) == Pushed::ClosedAsTooSlow);
        assert_eq!(closures.collect::<Vec<_>>(), [1_025]);
        assert_eq!((outbox.closed().await, drain(&outbox)), (Closure::TooSlow, vec![]));
    }
}
