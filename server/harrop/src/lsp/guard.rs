//! Wraps the service: every request gets an answer, even a frame that could not be mended or one whose handler panics.

use futures::FutureExt;
use futures::future::{BoxFuture, ready};
use std::panic::AssertUnwindSafe;
use std::task::{Context, Poll};
use tower::Service;
use tower_lsp::jsonrpc::{Error, Request, Response};

/// The methods under which [`super::frames`] passes on a frame that is no JSON, and one that is no message.
pub const UNPARSABLE: &str = "harrop/unparsable";
pub const INVALID: &str = "harrop/invalid";

pub struct Guard<S>(pub S);

impl<S> Service<Request> for Guard<S>
where
    S: Service<Request, Response = Option<Response>, Error: Send + 'static, Future: Send + 'static>,
{
    type Response = Option<Response>;
    type Error = S::Error;
    type Future = BoxFuture<'static, Result<Option<Response>, S::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let id = request.id().cloned();
        let fail = move |error| Ok(id.map(|id| Response::from_error(id, error)));
        match request.method() {
            UNPARSABLE => ready(fail(Error::parse_error())).boxed(),
            INVALID => ready(fail(Error::invalid_request())).boxed(),
            _ => AssertUnwindSafe(self.0.call(request))
                .catch_unwind()
                .map(|result| match result {
                    // tower-lsp passes over an unknown `$/` request as it may over a notification.
                    Ok(Ok(None)) => fail(Error::method_not_found()),
                    Ok(answer) => answer,
                    Err(_) => fail(Error::internal_error()),
                })
                .boxed(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_handler_becomes_an_error() {
        let service = tower::service_fn(|request: Request| async move {
            assert_ne!(request.method(), "explode");
            Ok::<Option<Response>, ()>(None)
        });
        let mut guard = Guard(service);
        let answer = guard.call(Request::build("explode").id(7).finish()).now_or_never().unwrap().unwrap().unwrap();
        assert_eq!((answer.id(), answer.error()), (&7.into(), Some(&Error::internal_error())));
        assert_eq!(guard.call(Request::build("other").finish()).now_or_never(), Some(Ok(None)));
    }
}
