// Command function runs the Google Cloud Function on this machine, through Google's own framework.
package main

import (
	"cmp"
	"log"
	"os"

	"github.com/GoogleCloudPlatform/functions-framework-go/funcframework"

	_ "github.com/aicodebattle/acb/bots/go"
)

func main() {
	if err := os.Setenv("FUNCTION_TARGET", "bot"); err != nil {
		log.Fatal(err)
	}
	log.Fatal(funcframework.StartHostPort("127.0.0.1", cmp.Or(os.Getenv("PORT"), "8080")))
}
