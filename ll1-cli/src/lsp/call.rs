//! A request from the client, and the answer to it.

use lsp_server::ErrorCode;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub type Answer<T = Value> = Result<T, Refusal>;

pub struct Call {
    pub method: String,
    pub params: Value,
}

pub struct Refusal {
    pub code: ErrorCode,
    pub reason: String,
}

impl Call {
    /// Gives the `handler` the parameters, as the type that it takes.
    pub fn to<P: DeserializeOwned, T: Serialize>(
        self,
        handler: impl FnOnce(P) -> Answer<T>,
    ) -> Answer {
        let params = serde_json::from_value(self.params).map_err(|error| {
            Refusal::invalid(format!("the parameters of `{}` are wrong: {error}", self.method))
        })?;
        Ok(serde_json::to_value(handler(params)?).expect("the protocol's types are all JSON"))
    }

    pub fn unknown(self) -> Answer {
        let reason = format!("this server has no `{}`", self.method);
        Err(Refusal { code: ErrorCode::MethodNotFound, reason })
    }
}

impl Refusal {
    /// The request makes no sense.
    pub fn invalid(reason: String) -> Self {
        Self { code: ErrorCode::InvalidParams, reason }
    }

    /// The request is well formed, and the user should be told why it is not carried out.
    pub fn failed(reason: impl Into<String>) -> Self {
        Self { code: ErrorCode::RequestFailed, reason: reason.into() }
    }
}
