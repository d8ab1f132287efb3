package model

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"

	"github.com/anthropics/anthropic-sdk-go"
	anthropicoption "github.com/anthropics/anthropic-sdk-go/option"
	"github.com/openai/openai-go"
	openaioption "github.com/openai/openai-go/option"
)

// retries is how often a call is repeated after a rate limit or a server error. The SDK waits
// as long as the server asks.
const retries = 2

const maxAnswer = 4 << 20

func limitAnswer(r *http.Request, next func(*http.Request) (*http.Response, error)) (*http.Response, error) {
	response, err := next(r)
	if err == nil {
		response.Body = struct {
			io.Reader
			io.Closer
		}{io.LimitReader(response.Body, maxAnswer), response.Body}
	}
	return response, err
}

// statusOrError keeps only the status of an error response, because its text may quote the key.
func statusOrError(err error, response *http.Response) error {
	if response != nil && response.StatusCode >= http.StatusBadRequest {
		return statusError(response.StatusCode)
	}
	return err
}

// Each service is created directly, because the SDK's full client would also read keys and URLs from the environment.

func (c *Config) askAnthropic(ctx context.Context, q Question) (a answer, err error) {
	var response *http.Response
	service := anthropic.NewMessageService(
		anthropicoption.WithBaseURL(cmp.Or(c.URL, "https://api.anthropic.com/")), anthropicoption.WithAPIKey(c.Key),
		anthropicoption.WithMaxRetries(retries), anthropicoption.WithMiddleware(limitAnswer), anthropicoption.WithResponseInto(&response))
	params := anthropic.MessageNewParams{
		Model: anthropic.Model(c.Name), MaxTokens: int64(q.MaxTokens), System: []anthropic.TextBlockParam{{Text: q.System}},
		Messages: []anthropic.MessageParam{anthropic.NewUserMessage(anthropic.NewTextBlock(q.Prompt))},
	}
	if q.Temperature > 0 {
		params.Temperature = anthropic.Float(q.Temperature)
	}
	message, err := service.New(ctx, params)
	if err != nil || message == nil {
		return a, statusOrError(cmp.Or(err, errEmpty), response)
	}
	for _, block := range message.Content {
		a.text += block.Text
	}
	a.truncated = message.StopReason == anthropic.StopReasonMaxTokens
	a.inputTokens = message.Usage.InputTokens
	a.outputTokens = message.Usage.OutputTokens
	return a, nil
}

var errEmpty = errors.New("the model's answer is empty")

func (c *Config) askOpenAI(ctx context.Context, q Question) (a answer, err error) {
	var response *http.Response
	service := openai.NewChatCompletionService(
		openaioption.WithBaseURL(cmp.Or(c.URL, "https://api.openai.com/v1/")), openaioption.WithAPIKey(c.Key),
		openaioption.WithMaxRetries(retries), openaioption.WithMiddleware(limitAnswer), openaioption.WithResponseInto(&response))
	params := openai.ChatCompletionNewParams{
		Model: c.Name, Messages: []openai.ChatCompletionMessageParamUnion{openai.SystemMessage(q.System), openai.UserMessage(q.Prompt)},
	}
	limit := openai.Int(int64(q.MaxTokens))
	// OpenAI's newer models accept only max_completion_tokens, and many compatible servers only max_tokens.
	if c.URL == "" {
		params.MaxCompletionTokens = limit
	} else {
		params.MaxTokens = limit
	}
	if q.Temperature > 0 {
		params.Temperature = openai.Float(q.Temperature)
	}
	completion, err := service.New(ctx, params)
	if err != nil || completion == nil || len(completion.Choices) == 0 {
		return a, statusOrError(cmp.Or(err, errEmpty), response)
	}
	choice := completion.Choices[0]
	return answer{choice.Message.Content, choice.FinishReason == "length", completion.Usage.PromptTokens, completion.Usage.CompletionTokens}, nil
}
